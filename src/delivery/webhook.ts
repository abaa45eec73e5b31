/**
 * Batches by HTTP POST, one at a time, signed as the Standard Webhooks specification has it.
 * At least once: a batch's size is noted before it is sent, so that a retry has the same body and the same key.
 */
import { createHmac, hash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { request as http } from "node:http";
import type { RequestOptions } from "node:https";
import { request as https } from "node:https";
import { checkServerIdentity } from "node:tls";
import { RefusedError, UnavailableError, codeOf, messageOf } from "../errors.js";
import type { Consumer, Feed } from "./feed.js";
import { takeLines } from "./lines.js";
import { hostOf, proxyFor } from "./proxy.js";

export interface WebhookTarget {
  readonly url: string;
  readonly batchSize: number;
  readonly timeoutMs: number;
  /** Read for each batch, so that they can be changed without a restart. */
  credentials(): { secret: string; authorization: string | undefined; tls: RequestOptions };
}

const LONGEST_WAIT_MS = 3_600_000;
const PASSING = [408, 409, 425, 429];

/** A secret that starts with `whsec_` is base64. Any other is used as it is. */
export function sign(secret: string, id: string, timestamp: number, body: Buffer): string {
  const key = secret.startsWith("whsec_") ? Buffer.from(secret.slice("whsec_".length), "base64") : secret;
  return `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.`).update(body).digest("base64")}`;
}

function retryAfterMs(header: string | undefined): number | undefined {
  const ms = /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return ms > 0 ? Math.min(ms, LONGEST_WAIT_MS) : undefined;
}

export class WebhookConsumer implements Consumer {
  constructor(
    readonly name: string,
    readonly functions: readonly string[] | undefined,
    private readonly target: WebhookTarget,
  ) {}

  async deliver(feed: Feed): Promise<void> {
    const size = (): number => Math.min(Number(feed.memo) || Infinity, this.target.batchSize);
    for (let lines; (lines = await takeLines(feed, size())).length > 0; await feed.commit(null)) {
      await feed.note(String(lines.length));
      await this.#post(Buffer.from(`{"records":[${lines.map(({ json }) => json.toString()).join(",")}]}`));
    }
    await feed.commit();
  }

  async check(): Promise<string> {
    await this.#request("HEAD", Buffer.alloc(0));
    return "it answers a HEAD request";
  }

  async #post(body: Buffer): Promise<void> {
    const { statusCode = 0, headers } = await this.#request("POST", body);
    if (statusCode >= 200 && statusCode < 300) return;
    // Neither the URL nor the answer is quoted: one may hold a token, and the other may echo a record.
    const what = `The webhook ${this.name} answered ${statusCode}`;
    if (statusCode >= 500 || PASSING.includes(statusCode))
      throw new UnavailableError(`${what}.`, retryAfterMs(headers["retry-after"]));
    const advice =
      statusCode === 413
        ? " Lower `batchSize`."
        : statusCode < 400
          ? " Redirects are not followed: correct `url`."
          : "";
    throw new RefusedError(`${what}, which is a refusal. Nothing is skipped: the records wait.${advice}`);
  }

  async #request(method: string, body: Buffer): Promise<IncomingMessage> {
    const { timeoutMs } = this.target;
    const url = new URL(this.target.url);
    const { secret, authorization, tls } = this.target.credentials();
    const id = hash("sha256", body).slice(0, 32);
    const timestamp = Math.floor(Date.now() / 1000);
    const headers = {
      "content-type": "application/json",
      "content-length": body.length,
      "idempotency-key": id,
      "webhook-id": id,
      "webhook-timestamp": timestamp,
      "webhook-signature": sign(secret, id, timestamp, body),
      ...(authorization !== undefined && { authorization }),
    };
    const proxy = proxyFor(url);
    const signal = AbortSignal.timeout(timeoutMs);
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
          new UnavailableError(
            `The webhook ${this.name} cannot be reached${proxy ? ` through ${proxy.host}` : ""}: ${why}.`,
          ),
        );
      (url.protocol === "https:" ? https : http)(url, options, (response) =>
        resolve(response.on("error", () => undefined).resume()),
      )
        // The agent would pass the proxy's own answer off as the webhook's.
        .on("proxyConnect", ({ statusCode }: { statusCode: number }) => {
          if (statusCode !== 200) fail(`the proxy answered ${statusCode}`);
        })
        .on("error", (error) =>
          fail(signal.aborted ? `no answer in ${timeoutMs / 1000} seconds` : messageOf(error) || codeOf(error)),
        )
        .end(body);
    });
  }
}

/** Left to itself, Node would check a webhook at a bare address against the proxy's name. */
async function through(proxy: URL, host: string, signal: AbortSignal): Promise<RequestOptions> {
  const { HttpsProxyAgent } = await import("https-proxy-agent");
  return {
    agent: new HttpsProxyAgent(proxy, { signal }),
    checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate),
  };
}
