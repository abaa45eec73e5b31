/** A notice as one signed POST, whose `text` a chat service can show as it is. */
import type { SignedTarget } from "../delivery/webhook/signed-post.js";
import { retryAfterMs, signedRequest, tryHead } from "../delivery/webhook/signed-post.js";
import { UnavailableError } from "../errors.js";
import type { Notifier } from "./notice.js";

/** Slack makes links and mentions of angle brackets, and Teams makes links of square ones. Both read these entities. */
const INERT: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "[": "(", "]": ")" };

/** `target` is called for each request, since the URL may be a secret. */
export function webhookNotifier(name: string, target: () => SignedTarget): Notifier {
  return {
    async send(notice): Promise<undefined> {
      const text = notice.text.replace(/[&<>[\]]/g, (character) => INERT[character]!);
      const body = Buffer.from(JSON.stringify({ ...notice, text }));
      const answer = await signedRequest(name, target(), "POST", body, { id: notice.id });
      const { statusCode = 0, headers } = answer.resume();
      if (statusCode >= 200 && statusCode < 300) return;
      // The answer is not quoted, since it may echo the URL. Even a refusal is tried again: nobody could be told of it.
      const advice = statusCode >= 300 && statusCode < 400 ? " Redirects are not followed: correct `url`." : "";
      throw new UnavailableError(
        `The webhook ${name} answered ${statusCode}.${advice}`,
        retryAfterMs(headers["retry-after"]),
      );
    },
    check: async () => tryHead(name, target()),
  };
}
