import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, it } from "vitest";
import { withConsumer } from "../../support/broker.js";
import { sample } from "../../support/dtc-files.js";
import { afterTest, setEnv } from "../../support/scratch.js";

async function limitedTo(bytes: number) {
  const hook = { bytes, taken: [] };
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    if (body.length <= hook.bytes) hook.taken.push(...JSON.parse(body).records);
    response.writeHead(body.length <= hook.bytes ? 204 : 413).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  afterTest(() => server.close().closeAllConnections());
  setEnv({ HOOK_SECRET: "a secret" });
  const url = `http://127.0.0.1:${server.address().port}/`;
  return { hook, ...(await withConsumer({ kind: "webhook", url, secret: { env: "HOOK_SECRET" }, fileEvents: true })) };
}

it("sends smaller batches when one is too large", async () => {
  const { hook, ingest, turn, expected } = await limitedTo(5000);
  await ingest(sample("OCMOPA", { count: 30 }));
  expect(await turn()).toMatchObject({ parked: false, lag: 0 });
  expect(hook.taken).toEqual(await expected());
});

it("parks at a record that is too large alone, with all before it delivered and none after", async () => {
  const { hook, arrive, turn, deliver, expected } = await limitedTo(5000);
  await arrive([1], [2], [3], [4, { body: "X".repeat(6000) }], [5]);
  const [status, all] = [await turn(), await expected()];
  expect(status).toMatchObject({ parked: true, lag: 2, error: expect.stringContaining(`Record ${all[3].id}, of`) });
  expect(status.error).toMatch(/413.*raise its limit/i);
  expect(hook.taken).toEqual(all.slice(0, 3));
  hook.bytes = Infinity;
  await deliver();
  expect(hook.taken).toEqual(all);
});
