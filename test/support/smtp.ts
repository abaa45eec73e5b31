import { once } from "node:events";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { certificate } from "./mdh.js";
import { afterTest } from "./scratch.js";

/** Undoes quoted-printable (RFC 2045) and folded headers (RFC 5322). */
function read(raw: string) {
  const [head, ...body] = raw.split("\r\n\r\n");
  const lines = head.replace(/\r\n[ \t]+/g, " ").split("\r\n");
  const headers = Object.fromEntries(
    lines.map((line) => /^([^:]+): ?(.*)$/.exec(line)).map(([, name, value]) => [name.toLowerCase(), value]),
  );
  const decoded = body
    .join("\r\n\r\n")
    .replace(/=\r\n/g, "")
    .replace(/=([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return { headers, text: decoded.replaceAll("\r\n", "\n") };
}

/** A mail server. It takes the password "right", and refuses mail for anyone named nobody. */
export async function smtp(options = {}) {
  const [mails, logons] = [[], []];
  const { cert, key, paths } = certificate();
  const server = new SMTPServer({
    cert,
    key,
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 50,
    onAuth({ username, password }, { secure }, done) {
      logons.push({ username, secure });
      done(password === "right" ? null : new Error("Bad logon"), { user: username });
    },
    onRcptTo: ({ address }, _, done) => done(address.startsWith("nobody@") ? new Error("No such user") : null),
    async onData(stream, { envelope, secure, user }, done) {
      mails.push({ ...read(await text(stream)), to: envelope.rcptTo.map(({ address }) => address), secure, user });
      done();
    },
    ...options,
  }).on("error", () => undefined);
  const listener = server.listen(0, "127.0.0.1");
  await once(listener, "listening");
  afterTest(() => new Promise((resolve) => server.close(resolve)));
  const { port } = listener.address();
  const config = {
    name: "mail",
    kind: "email",
    host: "127.0.0.1",
    port,
    from: "dtclink@bank.example",
    to: "ops@bank.example",
  };
  return { mails, logons, config, ca: paths.cert };
}
