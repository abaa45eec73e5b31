import { hash } from "node:crypto";
import { join } from "node:path";
import { credsAuthenticator, nkeys } from "@nats-io/transport-node";
import { expect, it } from "vitest";
import { readStatus } from "../../src/service/status/read.js";
import { dtclink } from "../support/command.js";
import { byHand, testContext } from "../support/context.js";
import { sample } from "../support/dtc-files.js";
import { addStream, streamMessages } from "../support/jetstream.js";
import { certificate } from "../support/mdh.js";
import { scratch, setEnv } from "../support/scratch.js";
import { freePort, nats } from "../support/servers.js";

async function publish(url, keys) {
  const { context, ingest } = await testContext({ consumers: [{ name: "bus", kind: "nats", url, ...keys }] });
  await ingest(sample("OCMOPA"));
  await (
    await byHand(context)
  )();
  return (await readStatus(context)).consumers[0];
}

it("logs on with a token, and parks on a wrong one", async () => {
  const { url } = await nats(["--auth", "t0ken"]);
  await addStream({ servers: url, token: "t0ken" });
  setEnv({ RIGHT: "t0ken", WRONG: "other" });
  expect(await publish(url, { token: { env: "WRONG" } })).toMatchObject({ lag: 12, parked: true });
  await publish(url, { token: { env: "RIGHT" } });
  expect(await streamMessages({ servers: url, token: "t0ken" })).toHaveLength(12);
});

/** A claim as nats-io/jwt, version 2, writes it. */
function claim(issuer, subject, type: string, more = {}) {
  const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const [iss, sub] = [issuer.getPublicKey(), subject.getPublicKey()];
  const body = { jti: hash("sha256", sub), iat: 1, iss, sub, name: type, nats: { type, version: 2, ...more } };
  const signed = `${encode({ typ: "JWT", alg: "ed25519-nkey" })}.${encode(body)}`;
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString("base64url")}`;
}

it("logs on with a .creds file, and parks on one that the operator does not know", async () => {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, mem_storage: -1, disk_storage: -1, streams: -1, consumer: -1 };
  const creds = (issuer, user = nkeys.createUser()) =>
    `-----BEGIN NATS USER JWT-----\n${claim(issuer, user, "user", unlimited)}\n------END NATS USER JWT------\n\n` +
    `-----BEGIN USER NKEY SEED-----\n${Buffer.from(user.getSeed())}\n------END USER NKEY SEED------\n`;
  const files = {
    known: creds(account),
    unknown: creds(nkeys.createAccount()),
    conf: `operator: ${claim(operator, operator, "operator")}
      system_account: ${system.getPublicKey()}
      resolver: MEMORY
      resolver_preload: {
        ${system.getPublicKey()}: ${claim(operator, system, "account")}
        ${account.getPublicKey()}: ${claim(operator, account, "account", { limits })}
      }`,
  };
  const folder = scratch(files);
  const { url } = await nats(["-c", join(folder, "conf")]);
  const admin = { servers: url, authenticator: credsAuthenticator(Buffer.from(files.known)) };
  await addStream(admin);
  expect(await publish(url, { credentials: join(folder, "unknown") })).toMatchObject({ lag: 12, parked: true });
  await publish(url, { credentials: join(folder, "known") });
  expect(await streamMessages(admin)).toHaveLength(12);
});

async function secureServer(name: string) {
  const { paths, cert } = certificate(name);
  const { url } = await nats(["--tls", "--tlscert", paths.cert, "--tlskey", paths.key]);
  await addStream({ servers: url, tls: { ca: cert, checkServerIdentity: () => undefined } });
  return { url: url.replace("nats:", "tls:"), ca: paths.cert };
}

it("checks the certificate of a bare address against that address, for each server of a list", async () => {
  const { url, ca } = await secureServer("IP:127.0.0.1");
  expect(await publish([`tls://127.0.0.1:${await freePort()}`, url], { tls: { ca } })).toMatchObject({ lag: 0 });
  const consumers = [{ name: "bus", kind: "nats", url: url.replace("tls:", "nats:") }];
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ consumers }) });
  expect(dtclink(["config", "check"], { cwd, env: { NODE_EXTRA_CA_CERTS: ca } }).status).toBe(0);
});

it("does not take a certificate for localhost as one for an address, unless `serverName` says so", async () => {
  const { url, ca } = await secureServer("DNS:localhost");
  expect(await publish(url, { tls: { ca } })).toMatchObject({ lag: 12, error: expect.stringContaining("altnames") });
  expect(await publish(url, { tls: { ca, serverName: "localhost" } })).toMatchObject({ lag: 0 });
  expect(await publish(url.replace("127.0.0.1", "localhost"), { tls: { ca } })).toMatchObject({ lag: 0 });
});
