/**
 * Batches by HTTP POST, one at a time, signed as the Standard Webhooks specification has it.
 * At least once: a batch's size is noted before it is sent, so that a retry has the same body and the same key.
 */
import type { IncomingMessage } from "node:http";
import { RefusedError, UnavailableError } from "../../errors.js";
import type { Consumer, Feed } from "../feed/feed.js";
import type { Line } from "../feed/lines.js";
import { takeLines, tooLarge } from "../feed/lines.js";
import { masked, startOf } from "./refusal.js";
import type { SignedTarget } from "./signed-post.js";
import { retryAfterMs, signedRequest, tryHead } from "./signed-post.js";

export interface WebhookTarget extends SignedTarget {
  readonly batchSize: number;
}

const PASSING = [408, 409, 425, 429];

export class WebhookConsumer implements Consumer {
  constructor(
    readonly name: string,
    readonly functions: readonly string[] | undefined,
    private readonly target: WebhookTarget,
  ) {}

  async deliver(feed: Feed): Promise<void> {
    let most = this.target.batchSize;
    for (let lines; (lines = await takeLines(feed, Math.min(Number(feed.memo) || most, most))).length > 0;) {
      await feed.note(String(lines.length));
      if (await this.#post(lines)) await feed.commit(null);
      else {
        most = Math.ceil(lines.length / 2);
        feed.rewind();
      }
    }
    await feed.commit();
  }

  async check(): Promise<string> {
    return `${await tryHead(this.name, this.target)}. Nothing was posted, so whether it takes records is not known`;
  }

  /** False if the batch is too large, and a smaller one may do. */
  async #post(lines: readonly Line[]): Promise<boolean> {
    const body = Buffer.from(`{"records":[${lines.map(({ json }) => json.toString()).join(",")}]}`);
    const answer = await signedRequest(this.name, this.target, "POST", body);
    const { statusCode = 0, headers } = answer;
    const isTaken = statusCode >= 200 && statusCode < 300;
    if (isTaken || (statusCode === 413 && lines.length > 1)) {
      answer.resume();
      return isTaken;
    }
    const said = await this.#quote(answer, body);
    if (statusCode === 413)
      throw tooLarge(
        lines[0]!,
        `the webhook ${this.name}`,
        `It answered 413 to that record alone: raise its limit on the size of a request, and that of any proxy before it.${said}`,
      );
    const what = `The webhook ${this.name} answered ${statusCode}`;
    if (statusCode >= 500 || PASSING.includes(statusCode))
      throw new UnavailableError(`${what}.${said}`, retryAfterMs(headers["retry-after"]));
    const advice = statusCode < 400 ? " Redirects are not followed: correct `url`." : "";
    throw new RefusedError(`${what}, which is a refusal.${said} Nothing is skipped: the records wait.${advice}`);
  }

  /** Empty if the answer has no body. */
  async #quote(answer: IncomingMessage, sent: Buffer): Promise<string> {
    const { secret = "", authorization = "" } = this.target.credentials();
    const { username, pathname, searchParams } = new URL(this.target.url);
    // A URL's token is in its query, or is a long part of its path.
    const tokens = [username, ...searchParams.values(), ...pathname.split("/").filter(({ length }) => length >= 12)];
    const { records } = JSON.parse(sent.toString()) as { records: object[] };
    const credential = authorization.replace(/^\S+ /, "");
    const logon = /^basic /i.test(authorization) ? Buffer.from(credential, "base64").toString() : "";
    const secrets = [secret, authorization, credential, logon.replace(/^.*?:/, ""), ...tokens];
    const start = masked(await startOf(answer), records, secrets);
    return start && ` It said: "${start}".`;
  }
}
