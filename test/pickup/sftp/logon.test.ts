import { generateKeyPairSync, hash } from "node:crypto";
import ssh2 from "ssh2";
import { beforeEach, expect, it } from "vitest";
import { byHand } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { scratch, setEnv } from "../../support/scratch.js";
import { MAILBOX_PASSWORD } from "../../support/sftp-mailbox.js";
import { mailboxSource } from "../../support/sftp-source.js";

const [KEY, PASSWORD, KEYBOARD] = ["publickey", "password", "keyboard-interactive"];
const both = { password: { env: "RIGHT" } };
const right = { ...both, key: undefined };
const wrong = { password: { env: "WRONG" }, key: undefined };

beforeEach(() => setEnv({ RIGHT: MAILBOX_PASSWORD, WRONG: "guess-1234" }));

it.each([
  ["a password", { logon: [[PASSWORD]] }, right, 1],
  ["keyboard-interactive", { logon: [[KEYBOARD]] }, right, 1],
  [
    "keyboard-interactive that asks for the user too",
    { logon: [[KEYBOARD]], prompts: ["User ID:", "Kennwort:"] },
    right,
    1,
  ],
  [
    "keyboard-interactive where it is asked for",
    { logon: [[PASSWORD, KEYBOARD]] },
    { ...right, passwordBy: KEYBOARD },
    1,
  ],
  ["a prompt for the current password", { logon: [[KEYBOARD]], prompts: ["Enter your current password:"] }, right, 1],
  ["a key and then a password", { logon: [[KEY], [PASSWORD]] }, both, 1],
  ["a key and then keyboard-interactive", { logon: [[KEY], [KEYBOARD]] }, both, 1],
  ["a password and then a key", { logon: [[PASSWORD], [KEY]] }, both, 1],
  ["a key alone where either will do", { logon: [[PASSWORD, KEY]] }, both, 0],
])("logs on by %s", async (_, habits, keys, offers) => {
  const { box, fetch } = await mailboxSource(habits, keys);
  box.add("OCMOPA", sample("OCMOPA"));
  expect(await fetch()).toMatchObject({ records: 12 });
  expect(box.passwords).toHaveLength(offers);
});

it.each([
  ["a refusal, with another way left to offer it", { logon: [[PASSWORD, KEYBOARD]] }, wrong, /refused/],
  [
    "a refusal that names only the other way",
    { logon: [[PASSWORD, KEYBOARD]], wrongPassword: "name the other way" },
    wrong,
    /refused/,
  ],
  ["a second prompt", { logon: [[KEYBOARD]], wrongPassword: "ask again" }, wrong, /again/],
  ["a disconnect", { logon: [[PASSWORD]], wrongPassword: "disconnect" }, wrong, /after the password/],
  ["a disconnect at a prompt", { logon: [[KEYBOARD]], wrongPassword: "disconnect" }, wrong, /after the password/],
  ["a reset", { logon: [[PASSWORD]], wrongPassword: "reset" }, wrong, /after the password/],
  ["silence", { logon: [[PASSWORD]], wrongPassword: "silence" }, { ...wrong, timeoutSeconds: 2 }, /no answer/],
  ["a request to change it", { logon: [[PASSWORD]], expired: "change request" }, right, /expired/],
  ["a prompt for a new one", { logon: [[KEYBOARD]], expired: "prompt" }, right, /expired/],
  ["a logon that gives no session", { logon: [[PASSWORD]], expired: "no session" }, right, /after the password/],
])("offers a password once, and parks, when it is answered by %s", async (_, habits, keys, cause) => {
  const { box, context, setTime, status, logged } = await mailboxSource(habits, keys);
  const turn = await byHand(context);
  await turn();
  setTime(Date.now() + 3_600_000);
  await turn();
  expect((await status()).sources).toMatchObject([{ parked: true, error: expect.stringMatching(cause) }]);
  expect(box.passwords).toHaveLength(1);
  expect(logged.join()).not.toContain(box.passwords[0]);
});

it.each([
  ["disconnect", PASSWORD, {}],
  ["reset", KEYBOARD, {}],
  ["silence", PASSWORD, { timeoutSeconds: 2 }],
])("does not park for a %s once the server has taken the password", async (afterLogon, method, keys) => {
  const { box, context, setTime, status } = await mailboxSource(
    { logon: [[method]], afterLogon },
    { ...right, ...keys },
  );
  box.add("OCMOPA", sample("OCMOPA"));
  const turn = await byHand(context);
  await turn();
  expect((await status()).sources).toMatchObject([
    { parked: false, error: expect.stringContaining("could not connect") },
  ]);
  delete box.habits.afterLogon;
  setTime(Date.now() + 60_000);
  await turn();
  expect(await status()).toMatchObject({ records: 12 });
});

it("does not give the password to a prompt for something else", async () => {
  const { box, fetch } = await mailboxSource({ logon: [[KEYBOARD]], prompts: ["Verification code: "] }, right);
  await expect(fetch()).rejects.toThrow(/"Verification code: ", which dtclink cannot answer/);
  expect(box.passwords).toEqual([]);
});

it("gives no password to a server whose key is not pinned, and does not park for one that is away", async () => {
  const { box, fetch, context, status } = await mailboxSource(
    { logon: [[PASSWORD]] },
    { ...right, hostKey: "SHA256:other" },
  );
  await expect(fetch()).rejects.toThrow(box.config(scratch()).hostKey.replace(/=$/, ""));
  expect(box.passwords).toEqual([]);
  await box.close();
  await (
    await byHand(context)
  )();
  expect((await status()).sources).toMatchObject([{ parked: false, error: expect.stringContaining("ECONNREFUSED") }]);
});

const RSA = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey.export({ type: "pkcs1", format: "pem" });
const RSA_PRINT = `SHA256:${hash("sha256", ssh2.utils.parseKey(RSA).getPublicSSH(), "base64")}`;

it.each([
  [undefined, undefined, { records: 0 }],
  [{ serverHostKey: ["ssh-rsa"] }, undefined, { records: 0 }],
  [undefined, ["ecdsa-sha2-nistp256", "rsa-sha2-256"], { records: 0 }],
  [undefined, { append: ["ssh-dss"] }, { records: 0 }],
  [undefined, ["ecdsa-sha2-nistp256"], { exitCode: 2, message: expect.stringContaining("not the pinned one") }],
  [{ serverHostKey: ["ssh-rsa"] }, ["rsa-sha2-512"], { exitCode: 2, message: expect.stringContaining("`algorithms") }],
])(
  "looks for a pinned key that is the server's second (it has %j, and we %j)",
  async (algorithms, serverHostKey, outcome) => {
    const { fetch } = await mailboxSource(
      { moreHostKeys: [RSA], algorithms },
      { hostKey: RSA_PRINT, algorithms: { serverHostKey } },
    );
    expect(await fetch().catch((error) => error)).toMatchObject(outcome);
  },
);

const OLD = { kex: ["diffie-hellman-group14-sha1"], cipher: ["aes128-cbc"], hmac: ["hmac-md5"] };

it.each([OLD, Object.fromEntries(Object.entries(OLD).map(([kind, append]) => [kind, { append }]))])(
  "reaches an old server with the algorithms that it is given (%#)",
  async (algorithms) => {
    const { box, fetch } = await mailboxSource({ algorithms: OLD }, { algorithms });
    box.add("OCMOPA", sample("OCMOPA"));
    expect(await fetch()).toMatchObject({ records: 12 });
  },
);

it.each([
  [{ kex: OLD.kex }, undefined, /`algorithms/],
  [{ cipher: OLD.cipher }, undefined, /`algorithms/],
  [undefined, { cipher: ["rot13"] }, /Unsupported algorithm: rot13/],
])("names `algorithms` where the two sides have none in common (%#)", async (theirs, algorithms, message) => {
  const { fetch } = await mailboxSource({ algorithms: theirs }, { algorithms });
  await expect(fetch()).rejects.toMatchObject({ exitCode: 2, message: expect.stringMatching(message) });
});
