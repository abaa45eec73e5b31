/**
 * An SFTP mailbox on loopback, with the habits of banks' servers. It needs no test runner.
 *
 * - Sterling B2B Integrator and File Gateway (IBM's pages on extractability, transfer resumption and duplicate
 *   messages): a count of 1 is spent by the open, a stat after it fails, an aborted fetch may spend it too, and of
 *   several messages of one name the newest comes first, whether or not the others are listed.
 * - Co:Z on z/OS (its options and client compatibility pages): a data set's size is an estimate or is left out,
 *   and its long name is not that of `ls`.
 * - RFC 4252 and 4256: partial success, a request to change the password, and keyboard-interactive.
 * The other habits are those that SFTP clients have options for, and are no one maker's.
 */
import { generateKeyPairSync, hash } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, posix } from "node:path";
import ssh2 from "ssh2";

const { STATUS_CODE: STATUS, OPEN_MODE } = ssh2.utils.sftp;
export const MAILBOX_PASSWORD = "m41lb0x-secret";

export interface Habits {
  /** When a file is spent: as it is opened, as its last byte is read, or as a handle that read it all is closed. */
  once?: "open" | "end" | "close";
  /** A spent file is still listed, and cannot be opened. */
  listsSpent?: boolean;
  /** Of files of one name, only the newest is listed. */
  hidesTwins?: boolean;
  /** What a listing says of a file, given the truth. */
  attributes?: (truth: { size: number; mtime: number; mode: number }) => object;
  /** The read after the last byte fails, in place of saying so. */
  failsAtEnd?: boolean;
  /** Every failure has the same status, and no text. */
  terse?: boolean;
  /** An upload that comes with a mode is refused. */
  refusesModes?: boolean;
  /** The requests that it does not support, such as RENAME. */
  lacks?: string[];
  /** Each step must be passed in turn, by any of its methods. */
  logon?: string[][];
  wrongPassword?: "refuse" | "name the other way" | "ask again" | "disconnect" | "reset" | "silence";
  /** How it says that the password has expired. */
  expired?: "change request" | "prompt" | "no session";
  /** What it does, in place of giving a session, to a client that has logged on. */
  afterLogon?: "disconnect" | "reset" | "silence";
  prompts?: string[];
  algorithms?: object;
  /** Private keys in PEM, beside its own P-256 one. */
  moreHostKeys?: string[];
}

interface Message {
  path: string;
  bytes: Buffer;
  mtime: number;
  isSpent?: boolean;
  /** `denied` at the open. The others come at byte `at`, once unless it is `lasting`. */
  fault?: { kind: "denied" | "failure" | "cut"; at?: number; lasting?: boolean };
}

function newKey() {
  const pem = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "sec1", format: "pem" });
  return { pem, parsed: ssh2.utils.parseKey(pem) };
}

const failures = (client, socket) => ({
  disconnect: () => client.end(),
  reset: () => socket.resetAndDestroy(),
  silence() {},
});

export class SftpMailbox {
  messages: Message[] = [];
  readonly folders = new Set(["."]);
  /** Every password that was offered, and every path that was opened for reading. */
  readonly passwords: string[] = [];
  readonly opened: string[] = [];
  /** Called before each request is answered, with its name and its file's path. */
  before: (request: string, path?: string) => unknown = () => {};
  port = 0;
  readonly #hostKey = newKey();
  readonly #userKey = newKey();
  readonly #sockets = new Set();
  readonly #listener = createServer({ noDelay: true }, (socket) => this.#accept(socket));

  private constructor(readonly habits: Habits) {}

  static async start(habits: Habits = {}) {
    const box = new SftpMailbox(habits);
    await once(box.#listener.listen(0, "127.0.0.1"), "listening");
    box.port = box.#listener.address().port;
    return box;
  }

  /** The keys of a source that logs on by key. The key's file is written in `folder`. */
  config(folder: string) {
    const key = join(folder, `mailbox-${this.port}.key`);
    writeFileSync(key, this.#userKey.pem, { mode: 0o600 });
    const hostKey = `SHA256:${hash("sha256", this.#hostKey.parsed.getPublicSSH(), "base64")}`;
    return { kind: "sftp", host: "127.0.0.1", port: this.port, user: "bank", key, hostKey };
  }

  add(path: string, bytes: Buffer, more: Partial<Message> = {}) {
    const message = { path, bytes, mtime: Math.floor(Date.now() / 1000) | 1, ...more };
    this.folders.add(posix.dirname(path));
    this.messages.push(message);
    return message;
  }

  /** Of the files that can still be fetched. */
  names() {
    return this.messages.filter(({ isSpent }) => !isSpent).map(({ path }) => path);
  }

  cut() {
    for (const socket of this.#sockets) socket.destroy();
  }

  async close() {
    this.cut();
    if (this.#listener.listening) await once(this.#listener.close(), "close");
  }

  #accept(socket) {
    this.#sockets.add(socket.on("error", () => {}).on("close", () => this.#sockets.delete(socket)));
    new ssh2.Server(
      { hostKeys: [this.#hostKey.pem, ...(this.habits.moreHostKeys ?? [])], algorithms: this.habits.algorithms },
      (client) => {
        const steps = [...(this.habits.logon ?? [["publickey"]])];
        client.on("error", () => {}).on("authentication", (request) => this.#logOn(request, steps, client, socket));
        client.on("session", (accept) => {
          const { afterLogon, expired } = this.habits;
          if (afterLogon) return failures(client, socket)[afterLogon]();
          accept().on("sftp", (start, refuse) => (expired === "no session" ? refuse() : this.#serve(start(), socket)));
        });
      },
    ).injectSocket(socket);
  }

  #logOn(request, steps: string[][], client, socket) {
    const { expired, wrongPassword = "refuse", prompts = ["Password: "] } = this.habits;
    const refuse = () => request.reject(steps[0]);
    const pass = () => (steps.shift(), steps.length > 0 ? request.reject(steps[0], true) : request.accept());
    const ask = (questions: string[]) =>
      request.prompt(
        questions.map((prompt) => ({ prompt, echo: false })),
        (answers) => Array.isArray(answers) && judge(answers.at(-1)),
      );
    const judge = (password: string) => {
      this.passwords.push(password);
      if (password !== MAILBOX_PASSWORD) {
        const other = () => request.reject((steps[0] = steps[0].filter((each) => each !== request.method)));
        const answers = { refuse, "ask again": () => ask(prompts), "name the other way": other };
        return { ...answers, ...failures(client, socket) }[wrongPassword]();
      }
      if (expired === "change request") return request.requestChange("Your password has expired.", () => {});
      return expired === "prompt" ? ask(["New password: "]) : pass();
    };
    if (!steps[0].includes(request.method)) return refuse();
    if (request.method === "password") return judge(request.password);
    if (request.method === "keyboard-interactive") return ask(prompts);
    const { parsed } = this.#userKey;
    if (!request.key.data.equals(parsed.getPublicSSH())) return refuse();
    if (!request.signature) return request.accept();
    return parsed.verify(request.blob, request.signature, request.hashAlgo) === true ? pass() : refuse();
  }

  #entries(folder: string) {
    const { listsSpent, hidesTwins, attributes = (truth) => truth } = this.habits;
    return this.messages
      .filter(({ path, isSpent }) => posix.dirname(path) === folder && (listsSpent || !isSpent))
      .filter((each, _, all) => !hidesTwins || each === all.findLast(({ path }) => path === each.path))
      .map(({ path, bytes, mtime }) => {
        const attrs = attributes({ size: bytes.length, mtime, mode: 0o100640 });
        return { filename: posix.basename(path), longname: "VOL001 PS FB", attrs: { ...attrs, atime: attrs.mtime } };
      });
  }

  #serve(sftp, socket) {
    const { habits } = this;
    const handles = new Map();
    let count = 0;
    const give = (id, state) => (handles.set(String(++count), state), sftp.handle(id, Buffer.from(String(count))));
    const fail = (id, status, text) => (habits.terse ? sftp.status(id, STATUS.FAILURE) : sftp.status(id, status, text));
    const find = (path) => this.messages.findLast((each) => each.path === path && !each.isSpent);
    const requests = {
      OPENDIR: (id, path) =>
        this.folders.has(path) ? give(id, { entries: this.#entries(path) }) : fail(id, STATUS.NO_SUCH_FILE),
      READDIR: (id, { entries }) =>
        entries.length > 0 ? sftp.name(id, entries.splice(0, 100)) : sftp.status(id, STATUS.EOF),
      OPEN: (id, path, flags, attributes) => {
        if (flags & OPEN_MODE.WRITE) {
          if (habits.refusesModes && attributes.mode !== undefined) return fail(id, STATUS.OP_UNSUPPORTED);
          return this.folders.has(posix.dirname(path))
            ? give(id, { path, pieces: [], at: 0 })
            : fail(id, STATUS.NO_SUCH_FILE);
        }
        const message = find(path);
        if (!message) return fail(id, STATUS.FAILURE, `The message [${path}] is not extractable!`);
        if (message.fault?.kind === "denied") return fail(id, STATUS.PERMISSION_DENIED);
        this.opened.push(path);
        if (habits.once === "open") message.isSpent = true;
        give(id, { path, message, at: 0 });
      },
      READ: (id, handle, offset, length) => {
        const { bytes, fault } = handle.message;
        if (offset !== handle.at) return fail(id, STATUS.OP_UNSUPPORTED, "Reads must be sequential");
        if (fault && offset >= fault.at) {
          if (!fault.lasting) delete handle.message.fault;
          return fault.kind === "cut" ? socket.destroy() : fail(id, STATUS.FAILURE, "I/O error");
        }
        if (offset >= bytes.length) return sftp.status(id, habits.failsAtEnd ? STATUS.FAILURE : STATUS.EOF);
        handle.at = Math.min(offset + Math.min(length, 27_920), bytes.length, fault?.at ?? Infinity);
        if (habits.once === "end" && handle.at === bytes.length) handle.message.isSpent = true;
        sftp.data(id, bytes.subarray(offset, handle.at));
      },
      WRITE: (id, handle, offset, bytes) => {
        if (offset !== handle.at) return fail(id, STATUS.OP_UNSUPPORTED, "Writes must be sequential");
        handle.pieces.push(Buffer.from(bytes));
        handle.at += bytes.length;
        sftp.status(id, STATUS.OK);
      },
      CLOSE: (id, { path, message, pieces, at }) => {
        if (pieces) this.add(path, Buffer.concat(pieces));
        if (habits.once === "close" && message && at === message.bytes.length) message.isSpent = true;
        sftp.status(id, STATUS.OK);
      },
      RENAME: (id, from, to) =>
        find(from) ? ((find(from).path = to), sftp.status(id, STATUS.OK)) : fail(id, STATUS.NO_SUCH_FILE),
      REMOVE: (id, path) =>
        find(path)
          ? (this.messages.splice(this.messages.indexOf(find(path)), 1), sftp.status(id, STATUS.OK))
          : fail(id, STATUS.NO_SUCH_FILE),
    };
    // ssh2 answers every other request, stat and setstat among them, with "unsupported".
    for (const [name, answer] of Object.entries(requests)) {
      if (habits.lacks?.includes(name)) continue;
      sftp.on(name, async (id, first, ...others) => {
        const subject = Buffer.isBuffer(first) ? handles.get(String(first)) : first;
        await this.before(name, typeof subject === "string" ? subject : subject.path);
        if (!socket.destroyed) answer(id, subject, ...others);
      });
    }
    sftp.on("error", () => {});
  }
}
