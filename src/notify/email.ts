/** A notice as a plain-text mail, over a connection of its own. */
import { Socket } from "node:net";
import type { ConnectionOptions } from "node:tls";
import type { SMTPSentMessageInfo, Transporter } from "nodemailer";
import { createTransport } from "nodemailer";
import { UnavailableError, codeOf, messageOf } from "../errors.js";
import type { Notifier } from "./notice.js";

export interface MailTarget {
  readonly host: string;
  readonly port: number;
  readonly from: string;
  readonly to: string[];
  /** TLS begins by the STARTTLS command, and not with the first byte. */
  readonly startTls: boolean;
  readonly timeoutMs: number;
  /** Read for each mail, so that they can be changed without a restart. */
  credentials(): { auth: { user: string; pass: string } | undefined; tls: ConnectionOptions | undefined };
}

/** Quick tries with a wrong password could lock the account. */
const AFTER_REFUSED_LOGON_MS = 300_000;

function transportFor(target: MailTarget, socket: Socket): Transporter<SMTPSentMessageInfo> {
  const { host, port, startTls } = target;
  const { auth, tls } = target.credentials();
  return createTransport({
    host,
    port,
    socket,
    auth,
    tls,
    forceAuth: auth !== undefined,
    // Left to itself, nodemailer would go on in the clear with a server that offers no TLS.
    ...(tls ? { secure: !startTls, requireTLS: startTls } : { secure: false, ignoreTLS: true }),
  });
}

/** The library's own time limits are for each step, and this is for the whole. */
async function connected<T>(
  target: MailTarget,
  work: (transport: Transporter<SMTPSentMessageInfo>) => Promise<T>,
): Promise<T> {
  const { host, port, timeoutMs } = target;
  const socket = new Socket();
  const transport = transportFor(target, socket);
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, timeoutMs, new Error(`no answer in ${timeoutMs / 1000} seconds`));
  });
  try {
    return await Promise.race([work(transport), overdue]);
  } catch (error) {
    const cause = messageOf(error)
      .replace(/\s+/g, " ")
      .replace(/[. ]+$/, "")
      .slice(0, 300);
    const advice = /TLS|SSL|certificate/i.test(cause) ? " Check `port`, `tls` and `startTls`." : "";
    throw new UnavailableError(
      `Mail cannot be sent through ${host}:${port}: ${cause}.${advice}`,
      codeOf(error) === "EAUTH" ? AFTER_REFUSED_LOGON_MS : undefined,
    );
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}

export function emailNotifier(target: MailTarget): Notifier {
  const { from, to } = target;
  return {
    async send({ id, at, subject, text }): Promise<string | undefined> {
      // RFC 3834: no out-of-office reply comes back.
      const headers = { "Auto-Submitted": "auto-generated" };
      const mail = { from, to, subject, text, headers, messageId: `<${id}@dtclink.invalid>`, date: new Date(at) };
      const { rejected = [] } = await connected(target, (transport) => transport.sendMail(mail));
      // To send it again would repeat it, without end, to those who have it.
      return rejected.length > 0 ? `The mail server refused ${rejected.join(" and ")}. The others have it.` : undefined;
    },
    async check(): Promise<string> {
      await connected(target, (transport) => transport.verify());
      return target.credentials().auth ? "the mail server takes the logon" : "the mail server answers";
    },
  };
}
