import { createHmac } from "node:crypto";
import { expect, it } from "vitest";
import { KINDS } from "../../src/service/alarms/kinds.js";
import { noticeOf } from "../../src/service/notify/compose.js";
import { notifierOf } from "../support/notifier.js";
import { setEnv } from "../support/scratch.js";
import { WEBHOOK_SECRET, webhook } from "../support/webhook.js";

const about = (summary: string) => noticeOf("raised", [{ id: "gap:1", trouble: "gap", summary }], new Date());

it("signs as Standard Webhooks has it, under the notice's id", async () => {
  const [{ config, requests }, notice] = [await webhook(), about("A gap.")];
  await (await notifierOf(config)).send(notice);
  const [{ headers, body }] = requests;
  const signed = `${notice.id}.${headers["webhook-timestamp"]}.${body}`;
  expect(headers["webhook-signature"]).toBe(
    `v1,${createHmac("sha256", WEBHOOK_SECRET).update(signed).digest("base64")}`,
  );
  expect([headers["webhook-id"], JSON.parse(body)]).toEqual([notice.id, notice]);
});

it("lets no name become a mention or a link in chat", async () => {
  const { config, requests } = await webhook();
  await (await notifierOf(config)).send(about("<!channel> & [here](x)\n# Heading"));
  expect(JSON.parse(requests[0].body).text).toContain("- &lt;!channel&gt; &amp; (here)(x) # Heading (gap:1)");
});

it("takes its URL as a secret, and never quotes it", async () => {
  const { config, requests } = await webhook([[404]]);
  const notifier = await notifierOf({ name: "chat", kind: "webhook", url: { env: "CHAT_URL" } });
  setEnv({ CHAT_URL: `${config.url}/T0KEN` });
  await expect(notifier.send(about("A gap."))).rejects.toThrow(/^The webhook chat answered 404\.$/);
  expect(requests).toMatchObject([{ url: "/in/T0KEN" }]);
  setEnv({ CHAT_URL: "T0KEN" });
  await expect(notifier.send(about("A gap."))).rejects.toThrow(
    /^`url` of chat must hold a URL like https:\/\/host\/path\.$/,
  );
});

it("waits as long as it is asked to", async () => {
  const notifier = await notifierOf((await webhook([[429, { "retry-after": "30" }]])).config);
  await expect(notifier.send(about("A gap."))).rejects.toMatchObject({ retryAfterMs: 30_000 });
});

it("keeps a flood of every trouble within the 28 KB that Teams takes", () => {
  const mentions = Object.keys(KINDS).flatMap((trouble) =>
    Array.from({ length: 100 }, (_, index) => ({
      id: `${trouble}:${index}`,
      group: `${index}`,
      trouble,
      summary: "x".repeat(160),
    })),
  );
  const notice = noticeOf("raised", mentions, new Date());
  expect(JSON.stringify(notice).length).toBeLessThan(28_000);
  expect(notice.alarms.length + notice.omitted).toBe(mentions.length);
  expect(Object.values(KINDS).filter(({ title }) => !notice.text.includes(`${title} (100)`))).toEqual([]);
});
