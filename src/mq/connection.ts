/** One MQ connection, held by a child process: the verbs block, and the binding cannot be shared between threads. */
import type { ChildProcess } from "node:child_process";
import { fork } from "node:child_process";
import { once } from "node:events";
import { recordsOf } from "../codec/batch.js";
import { UnavailableError } from "../errors.js";
import type { Connect, Descriptor, Limits, OpenMode, Outgoing, Response, Verbs } from "./protocol.js";
import { errorOf } from "./reasons.js";

/** The built file, whether this module runs from `dist` or from `src`. */
const CHILD = new URL("../../dist/mq/child.js", import.meta.url);

export interface MqMessage {
  readonly descriptor: Descriptor;
  readonly bytes: Buffer;
}

export interface Queue {
  get(limits: Limits): Promise<MqMessage[]>;
  put(messages: readonly Outgoing[]): Promise<void>;
}

export interface MqSettings extends Connect {
  /** How long any one verb may take, on top of the wait that it asks for. */
  readonly timeoutMs: number;
}

/** One call at a time. Nothing is final until `commit`. */
export class MqConnection {
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;
  #settle: ((response: Response | undefined) => void) | undefined;

  private constructor(private readonly settings: MqSettings) {
    // The package's own output is silenced: its errors come back as values, and its trace would show the password.
    this.#child = fork(CHILD, [String(process.pid)], {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.#child.on("message", (response: Response) => this.#settle?.(response));
    this.#exited = once(this.#child, "exit")
      .catch(() => undefined)
      .finally(() => this.#settle?.(undefined));
    this.#child.on("error", () => undefined);
  }

  static async open(settings: MqSettings): Promise<MqConnection> {
    const connection = new MqConnection(settings);
    try {
      await connection.#call(`connect to ${settings.queueManager}`, 0, "connect", settings);
      return connection;
    } catch (error) {
      await connection.#end();
      throw error;
    }
  }

  /** Connects for the length of the work. What the work has not committed is backed out. */
  static async using<T>(settings: MqSettings, work: (connection: MqConnection) => Promise<T>): Promise<T> {
    const connection = await MqConnection.open(settings);
    try {
      return await work(connection);
    } finally {
      await connection.close();
    }
  }

  async queue(name: string, mode: OpenMode): Promise<Queue> {
    const handle = await this.#call(`open ${name}`, 0, "open", name, mode);
    return {
      get: async (limits) => {
        const { bytes, ends, descriptors } = await this.#call(`get from ${name}`, limits.waitMs, "get", handle, limits);
        const records = recordsOf({ bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), ends });
        return (JSON.parse(descriptors) as Descriptor[]).map((descriptor, index) => ({
          descriptor,
          bytes: records[index]!,
        }));
      },
      put: (messages) => this.#call(`put to ${name}`, 0, "put", handle, messages),
    };
  }

  commit(): Promise<void> {
    return this.#call("commit", 0, "commit");
  }

  back(): Promise<void> {
    return this.#call("back out", 0, "back");
  }

  /** Backs out what is open. It never fails. */
  async close(): Promise<void> {
    await this.#call("disconnect", 0, "disconnect").catch(() => undefined);
    await this.#end();
  }

  async #end(): Promise<void> {
    this.#child.kill("SIGKILL");
    await this.#exited;
  }

  async #call<Verb extends keyof Verbs>(
    doing: string,
    waitMs: number,
    verb: Verb,
    ...args: Parameters<Verbs[Verb]>
  ): Promise<ReturnType<Verbs[Verb]>> {
    let late = false;
    const timer = setTimeout(() => (late = this.#child.kill("SIGKILL")), this.settings.timeoutMs + waitMs);
    const response = await new Promise<Response | undefined>((resolve) => {
      this.#settle = resolve;
      this.#child.send({ verb, args }, (error) => error && resolve(undefined));
    }).finally(() => clearTimeout(timer));
    if (!response) {
      throw new UnavailableError(
        `MQ could not ${doing}: ${late ? `no answer in ${this.settings.timeoutMs / 1000} seconds` : "the connection's process has ended"}.`,
      );
    }
    if ("failure" in response) throw errorOf(response.failure, doing);
    return response.value as ReturnType<Verbs[Verb]>;
  }
}
