import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { beforeEach, expect, it } from "vitest";
import { proxyFor } from "../../../src/delivery/webhook/proxy.js";
import { readStatus } from "../../../src/service/status/read.js";
import { byHand, testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { certificate } from "../../support/mdh.js";
import { afterTest, setEnv } from "../../support/scratch.js";
import { webhook } from "../../support/webhook.js";

beforeEach(() => setEnv({ https_proxy: "", HTTPS_PROXY: "", no_proxy: "", NO_PROXY: "" }));

/** It joins a caller to a port on loopback, or gives `answer`. */
async function proxy(answer?: number | "hang") {
  const [tunnels, sockets] = [[], []];
  const server = createServer().on("connect", ({ url, headers }, client) => {
    tunnels.push([url, headers["proxy-authorization"]]);
    sockets.push(client.on("error", () => {}));
    if (answer) return answer === "hang" || client.end(`HTTP/1.1 ${answer} No\r\n\r\n`);
    const upstream = connect(Number(url.split(":")[1]), "127.0.0.1").on("error", () => {});
    sockets.push(upstream);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  return { tunnels, address: `127.0.0.1:${server.address().port}` };
}

async function deliver(hook, keys) {
  const { context, ingest } = await testContext({ consumers: [{ ...hook.config, ...keys }] });
  await ingest(sample("OCMOPA"));
  await (
    await byHand(context)
  )();
  return (await readStatus(context)).consumers[0];
}

it("posts over TLS, only to a certificate that it trusts for that address", async () => {
  const [own, other] = [certificate(), certificate("DNS:hook.example")];
  const [hook, misnamed] = [await webhook([], own), await webhook([], other)];
  expect(await deliver(hook, {})).toMatchObject({ lag: 12, error: expect.stringContaining("certificate") });
  expect(await deliver(misnamed, { tls: { ca: other.paths.cert } })).toMatchObject({ lag: 12 });
  expect([hook.requests, misnamed.requests]).toEqual([[], []]);
  await deliver(hook, { tls: { ca: own.paths.cert } });
  await deliver(misnamed, { tls: { ca: other.paths.cert, serverName: "hook.example" } });
  expect([hook.taken().length, misnamed.taken().length]).toEqual([12, 12]);
});

it("shows a client certificate", async () => {
  const [own, client] = [certificate(), certificate("DNS:client.example")];
  const hook = await webhook([], { ...own, requestCert: true, ca: client.cert });
  expect(await deliver(hook, { tls: { ca: own.paths.cert } })).toMatchObject({ lag: 12 });
  expect(await deliver(hook, { tls: { ca: own.paths.cert, ...client.paths } })).toMatchObject({ lag: 0 });
});

it("goes through HTTPS_PROXY, unless NO_PROXY names the host", async () => {
  const [own, { tunnels, address }] = [certificate(), await proxy()];
  const hook = await webhook([], own);
  setEnv({ HTTPS_PROXY: `http://me:p%40ss@${address}` });
  await deliver(hook, { tls: { ca: own.paths.cert } });
  setEnv({ NO_PROXY: "127.0.0.1" });
  await deliver(hook, { tls: { ca: own.paths.cert } });
  expect([tunnels, hook.taken().length]).toEqual([[[new URL(hook.config.url).host, `Basic ${btoa("me:p@ss")}`]], 24]);
});

it("checks the certificate against the webhook's name, and not the proxy's", async () => {
  const [own, { address }] = [certificate("DNS:localhost"), await proxy()];
  setEnv({ https_proxy: address.replace("127.0.0.1", "localhost") });
  expect(await deliver(await webhook([], own), { tls: { ca: own.paths.cert } })).toMatchObject({
    lag: 12,
    error: expect.stringContaining("altnames"),
  });
});

it.each([
  [407, "the proxy answered 407"],
  [204, "the proxy answered 204"],
  ["hang", "no answer in 0.3 seconds"],
])("takes a proxy's %s for neither a delivery nor a refusal", async (answer, cause) => {
  const { address } = await proxy(answer);
  setEnv({ HTTPS_PROXY: `http://me:hunter2@${address}` });
  expect(
    await deliver(await webhook([], certificate()), { timeoutSeconds: answer === "hang" ? 0.3 : 30 }),
  ).toMatchObject({
    lag: 12,
    parked: false,
    error: `The webhook hook cannot be reached through ${address}: ${cause}.`,
  });
});

// The rules are those of curl's manual, under --noproxy and NO_PROXY. Nothing is connected to.
it.each([
  ["bank.example", "https://ops.bank.example", false],
  [".bank.example", "https://bank.example", false],
  ["bank.example", "https://notbank.example", true],
  ["a.example, BANK.example", "https://bank.example", false],
  ["bank.example:8443", "https://bank.example", true],
  ["bank.example:443", "https://bank.example", false],
  ["*", "https://bank.example", false],
  ["192.0.2.0/24", "https://192.0.2.7", false],
  ["192.0.2.0/30,2.7", "https://192.0.2.7", true],
  ["::1", "https://[::1]", false],
  ["", "https://localhost", true],
  ["", "http://bank.example", false],
])("with NO_PROXY=%s, %s is proxied: %s", (NO_PROXY, url, isProxied) => {
  setEnv({ HTTPS_PROXY: "127.0.0.1:3128", NO_PROXY });
  expect(proxyFor(new URL(url))?.href).toBe(isProxied ? "http://127.0.0.1:3128/" : undefined);
});
