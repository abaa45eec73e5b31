/** One HTTP request, signed as the Standard Webhooks specification has it, directly or through the proxy. */
import { createHmac, hash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { request as http } from "node:http";
import type { RequestOptions } from "node:https";
import { request as https } from "node:https";
import { checkServerIdentity } from "node:tls";
import { UnavailableError, codeOf, messageOf } from "../../errors.js";
import { Inconclusive } from "../inconclusive.js";
import { hostOf, proxyFor } from "./proxy.js";

export interface SignedTarget {
  readonly url: string;
  readonly timeoutMs: number;
  /** Read for each request, so that they can be changed without a restart. Without a secret nothing is signed. */
  credentials(): { secret?: string | undefined; authorization?: string | undefined; tls: RequestOptions };
}

export interface Sending {
  /** The same for each try at one message. Without it, a digest of the body. */
  readonly id?: string | undefined;
  readonly signal?: AbortSignal | undefined;
}

const LONGEST_WAIT_MS = 3_600_000;

export function retryAfterMs(header: string | undefined): number | undefined {
  const ms = /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return ms > 0 ? Math.min(ms, LONGEST_WAIT_MS) : undefined;
}

/** A secret that starts with `whsec_` is base64. Any other is used as it is. */
export function sign(secret: string, id: string, timestamp: number, body: Buffer): string {
  const key = secret.startsWith("whsec_") ? Buffer.from(secret.slice("whsec_".length), "base64") : secret;
  return `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.`).update(body).digest("base64")}`;
}

/** The caller must read the answer, or `resume` it. The URL is never quoted, since it may hold a token. */
export async function signedRequest(
  name: string,
  target: SignedTarget,
  method: string,
  body: Buffer,
  { id = hash("sha256", body).slice(0, 32), signal: stop }: Sending = {},
): Promise<IncomingMessage> {
  const { timeoutMs } = target;
  const url = new URL(target.url);
  const { secret, authorization, tls } = target.credentials();
  const timestamp = Math.floor(Date.now() / 1000);
  const headers = {
    "content-type": "application/json",
    "content-length": body.length,
    "idempotency-key": id,
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    ...(secret !== undefined && { "webhook-signature": sign(secret, id, timestamp, body) }),
    ...(authorization !== undefined && { authorization }),
  };
  const proxy = proxyFor(url);
  const timeout = AbortSignal.timeout(timeoutMs);
  const signal = stop ? AbortSignal.any([timeout, stop]) : timeout;
  const options = {
    ...tls,
    ...(proxy && (await through(proxy, tls.servername ?? hostOf(url), signal))),
    method,
    headers,
    signal,
  };
  return new Promise((resolve, reject) => {
    const fail = (why: string | undefined): void =>
      reject(
        new UnavailableError(`The webhook ${name} cannot be reached${proxy ? ` through ${proxy.host}` : ""}: ${why}.`),
      );
    (url.protocol === "https:" ? https : http)(url, options, (response) =>
      resolve(response.on("error", () => undefined)),
    )
      // The agent would pass the proxy's own answer off as the webhook's.
      .on("proxyConnect", ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) fail(`the proxy answered ${statusCode}`);
      })
      .on("error", (error) =>
        fail(timeout.aborted ? `no answer in ${timeoutMs / 1000} seconds` : messageOf(error) || codeOf(error)),
      )
      .end(body);
  });
}

/** For `config check`. Many take only POST, so an answer that is no success shows nothing either way. */
export async function tryHead(name: string, target: SignedTarget): Promise<string> {
  const { statusCode = 0 } = (await signedRequest(name, target, "HEAD", Buffer.alloc(0))).resume();
  const tried = `it answers a HEAD request with ${statusCode}`;
  if (statusCode >= 300)
    throw new Inconclusive(`${tried}. Nothing was posted, so whether it takes a POST is not known`);
  return tried;
}

/** Left to itself, Node would check a webhook at a bare address against the proxy's name. */
async function through(proxy: URL, host: string, signal: AbortSignal): Promise<RequestOptions> {
  const { HttpsProxyAgent } = await import("https-proxy-agent");
  return {
    agent: new HttpsProxyAgent(proxy, { signal }),
    checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate),
  };
}
