import { once } from "node:events";
import { createServer } from "node:net";
import { expect, it } from "vitest";
import { noticeOf } from "../../src/service/notify/compose.js";
import { notifierOf } from "../support/notifier.js";
import { afterTest, setEnv } from "../support/scratch.js";
import { smtp } from "../support/smtp.js";

const NOTICE = noticeOf("raised", [{ id: "gap:1", trouble: "gap", summary: "A gap.\r\nBcc: x@y.example" }], new Date());
const send = async (config: object) => (await notifierOf(config)).send(NOTICE);

async function secured(options = {}, password = "right") {
  const server = await smtp(options);
  setEnv({ MAIL_PASSWORD: password });
  const logon = { user: "dtclink", password: { env: "MAIL_PASSWORD" }, tls: { ca: server.ca } };
  return { ...server, config: { ...server.config, ...logon } };
}

it("sends plain text to each recipient, under the notice's id, with no header from an alarm's words", async () => {
  const { config, mails } = await smtp();
  await send({ ...config, to: ["Operations <ops@bank.example>", "risk@bank.example"] });
  expect(mails).toMatchObject([{ to: ["ops@bank.example", "risk@bank.example"], text: `${NOTICE.text}\n` }]);
  expect(mails[0].headers).toMatchObject({
    subject: expect.stringMatching(/^dtclink on .*: CRITICAL: Messages missing$/),
    "message-id": `<${NOTICE.id}@dtclink.invalid>`,
    "content-type": expect.stringContaining("text/plain"),
  });
  expect(mails[0].headers.bcc).toBeUndefined();
});

it.each([
  ["STARTTLS", {}, {}],
  ["TLS from the first byte", { secure: true }, { startTls: false }],
])("logs on over %s", async (_, options, more) => {
  const { config, mails } = await secured(options);
  const notifier = await notifierOf({ ...config, ...more });
  expect([await notifier.check(), mails]).toEqual(["the mail server takes the logon", []]);
  await notifier.send(NOTICE);
  expect(mails).toMatchObject([{ secure: true, user: "dtclink" }]);
});

it("gives neither password nor mail to a server with no TLS, or with a certificate that it cannot trust", async () => {
  const [plain, stranger] = [
    await secured({ disabledCommands: ["STARTTLS"], allowInsecureAuth: true }),
    await secured(),
  ];
  await expect(send(plain.config)).rejects.toThrow(/STARTTLS.*Check `port`, `tls`/);
  await expect(send({ ...stranger.config, tls: true })).rejects.toThrow(/self.signed certificate/);
  expect([plain, stranger].flatMap(({ logons, mails }) => [...logons, ...mails])).toEqual([]);
});

it("waits five minutes after a refused logon, and does not quote the password", async () => {
  const error = await send((await secured({}, "wr0ng")).config).catch((error) => error);
  expect(error).toMatchObject({ message: expect.stringContaining("535 Bad logon"), retryAfterMs: 300_000 });
  expect(error.message).not.toContain("wr0ng");
});

it("names a recipient that is refused, and fails if all are", async () => {
  const { config } = await smtp();
  expect(await send({ ...config, to: [config.to, "nobody@bank.example"] })).toMatch(/refused nobody@bank.example/);
  await expect(send({ ...config, to: "nobody@bank.example" })).rejects.toThrow(/No such user/);
});

it("hangs up on a server that says nothing", async () => {
  const silent = createServer().listen(0, "127.0.0.1");
  await once(silent, "listening");
  afterTest(() => silent.close());
  const closed = once(silent, "connection").then(([socket]) => once(socket.resume(), "close"));
  const config = { ...(await smtp()).config, port: silent.address().port, timeoutSeconds: 0.5 };
  await expect(send(config)).rejects.toThrow(/no answer in 0.5 seconds/);
  await closed;
});
