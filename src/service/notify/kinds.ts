import type { NotifierConfig } from "../../config/notify.js";
import { isLoopback } from "../../config/rules.js";
import type { Secret } from "../../config/secrets.js";
import { nodeTls, reveal } from "../../config/secrets.js";
import { UsageError } from "../../errors.js";
import type { Notifier } from "../../notify/notice.js";

/** The port on which TLS comes before SMTP's greeting (RFC 8314). */
const SUBMISSIONS_PORT = 465;

/** Each kind's code is loaded only when it is used. */
export async function notifierFor(config: NotifierConfig): Promise<Notifier> {
  const { name } = config;
  const timeoutMs = config.timeoutSeconds * 1000;
  const secret = (key: string, given: Secret | undefined): string | undefined =>
    given && reveal(given, `\`${key}\` of ${name}`);
  switch (config.kind) {
    case "webhook":
      return (await import("../../notify/webhook.js")).webhookNotifier(name, () => ({
        url: urlOf(config.url, name),
        timeoutMs,
        credentials: () => ({
          secret: secret("secret", config.secret),
          authorization: secret("authorization", config.authorization),
          tls: nodeTls(config.tls, name) ?? {},
        }),
      }));
    case "email": {
      const { host, port, user, startTls = port !== SUBMISSIONS_PORT } = config;
      const tls = config.tls ?? (!isLoopback(host) || !startTls || config.startTls === true);
      return (await import("../../notify/email.js")).emailNotifier({
        ...config,
        to: [config.to].flat(),
        startTls,
        timeoutMs,
        credentials: () => ({
          auth: user === undefined ? undefined : { user, pass: secret("password", config.password)! },
          tls: nodeTls(tls, name),
        }),
      });
    }
    case "command":
      return (await import("../../notify/command.js")).commandNotifier({ ...config, timeoutMs });
  }
}

function urlOf(given: string | Secret, name: string): string {
  const url = typeof given === "string" ? given : reveal(given, `\`url\` of ${name}`).trim();
  if (/^https?:$/.test(URL.parse(url)?.protocol ?? "")) return url;
  throw new UsageError(`\`url\` of ${name} must hold a URL like https://host/path.`);
}
