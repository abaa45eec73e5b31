import { createHmac } from "node:crypto";
import { expect, it } from "vitest";
import { sign } from "../../../src/delivery/webhook/signed-post.js";
import { unpark } from "../../../src/recovery/health.js";
import { readStatus } from "../../../src/service/status/read.js";
import { delivered } from "../../support/command.js";
import { byHand, testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { WEBHOOK_SECRET, webhook } from "../../support/webhook.js";

async function setUp(answers, more = {}) {
  const hook = await webhook(answers);
  const test = await testContext({
    consumers: [
      { ...hook.config, batchSize: 5, ...more },
      { name: "out", kind: "jsonl", path: "out" },
    ],
  });
  const turn = await byHand(test.context);
  let now = Date.now();
  const after = (seconds: number) => (test.setTime((now += seconds * 1000)), turn());
  return { ...test, hook, after };
}

it("signs as the Standard Webhooks test vector has it", () => {
  expect(
    sign(
      "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
      "msg_p5jXN8AQM9LWM0D4loKWxJek",
      1614265330,
      Buffer.from('{"test": 2432232314}'),
    ),
  ).toBe("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
});

it("posts signed batches of the functions asked for", async () => {
  const { hook, ingest, after } = await setUp([], { functions: ["DWAP"] });
  await ingest(sample("OCMOPA"));
  await ingest(sample("DWAP07"));
  await after(1);
  expect(hook.requests.map(({ body }) => JSON.parse(body).records.length)).toEqual([5, 5, 2]);
  for (const { headers, body } of hook.requests) {
    const signed = `${headers["idempotency-key"]}.${headers["webhook-timestamp"]}.${body}`;
    expect(headers["webhook-signature"]).toBe(
      `v1,${createHmac("sha256", WEBHOOK_SECRET).update(signed).digest("base64")}`,
    );
  }
});

it("lets a consumer that was down catch up in order, with the same first batch, while the others go on", async () => {
  const { hook, ingest, after, folder, context } = await setUp([[503], "hang", [500]], { timeoutSeconds: 1 });
  for (const seed of [1, 2, 3]) {
    await ingest(sample("OCMOPA", { seed, count: 3 }));
    await after(60);
  }
  expect((await readStatus(context)).consumers).toMatchObject([
    { lag: 9, error: expect.stringContaining("500") },
    { lag: 0, error: null },
  ]);
  await after(60);
  expect(hook.taken()).toEqual(delivered(folder));
  expect(hook.taken()).toHaveLength(9);
  expect(new Set(hook.requests.slice(0, 4).map(({ headers }) => headers["idempotency-key"])).size).toBe(1);
  expect((await readStatus(context)).alarms).toEqual([]);
});

it("honours Retry-After", async () => {
  const { hook, ingest, after } = await setUp([[429, { "retry-after": "120" }]]);
  await ingest(sample("OCMOPA", { count: 1 }));
  await after(0);
  await after(119);
  expect(hook.requests).toHaveLength(1);
  await after(2);
  expect(hook.taken()).toHaveLength(1);
});

it.each([[400], [401], [307]])("parks on %i with an alarm, follows no redirect, and skips nothing", async (status) => {
  const { hook, ingest, after, context, database, logged } = await setUp([[status, { location: "/elsewhere" }]]);
  await ingest(sample("OCMOPA"));
  await after(0);
  await after(3600);
  expect(hook.requests.map(({ url }) => url)).toEqual(["/in"]);
  expect((await readStatus(context)).alarms).toMatchObject([{ kind: "parked" }]);
  expect(logged.join()).toContain('"alarm":"parked"');
  await unpark(database, "consumer hook");
  await after(1);
  expect(hook.taken()).toHaveLength(12);
});
