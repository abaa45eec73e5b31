/** One MQ connection, held by a child process: the verbs block, and the binding cannot be shared between threads. */
import type { ChildProcess } from "node:child_process";
import { fork } from "node:child_process";
import { once } from "node:events";
import { recordsOf } from "../codec/batch.js";
import { UnavailableError } from "../errors.js";
import type { Connect, Descriptor, Limits, Manager, OpenMode, Opened, Outgoing, Response, Verbs } from "./protocol.js";
import type { MqError } from "./reasons.js";
import { errorOf } from "./reasons.js";

/** The built file, whether this module runs from `dist` or from `src`. */
const CHILD = new URL("../../dist/mq/child.js", import.meta.url);

export interface MqMessage {
  readonly descriptor: Descriptor;
  readonly bytes: Buffer;
}

export interface Queue extends Omit<Opened, "handle"> {
  /** At one of MQ's limits it stops short, so that what has been got can be committed. With nothing got, it fails. */
  get(limits: Limits): Promise<MqMessage[]>;
  put(messages: readonly Outgoing[]): Promise<void>;
  /** As `put`, but a refusal comes back with the count of the messages ahead of it. */
  offer(messages: readonly Outgoing[]): Promise<{ taken: number; refusal?: MqError | undefined }>;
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
    // Left alone, the package loads the client library that it ships with, which cannot make a local connection.
    const local = settings.channel === undefined && settings.ccdt === undefined;
    // The package's own output is silenced: its errors come back as values, and its trace would show the password.
    this.#child = fork(CHILD, [String(process.pid)], {
      env: { ...process.env, ...(local && { MQIJS_PREFER_INSTALLED_LIBRARY: "1" }) },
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

  async queue(name: string, ...modes: OpenMode[]): Promise<Queue> {
    const { handle, ...resolved } = await this.#call(`open ${name}`, 0, "open", name, modes);
    const offer: Queue["offer"] = async (messages) => {
      const { taken, failure } = await this.#call(`put to ${name}`, 0, "put", handle, messages);
      return { taken, refusal: failure && errorOf(failure, `put to ${name}`) };
    };
    return {
      ...resolved,
      get: async (limits) => {
        const { bytes, ends, descriptors } = await this.#call(`get from ${name}`, limits.waitMs, "get", handle, limits);
        const records = recordsOf({ bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), ends });
        return (JSON.parse(descriptors) as Descriptor[]).map((descriptor, index) => ({
          descriptor,
          bytes: records[index]!,
        }));
      },
      offer,
      async put(messages): Promise<void> {
        const { refusal } = await offer(messages);
        if (refusal) throw refusal;
      },
    };
  }

  manager(): Promise<Manager | null> {
    return this.#call("ask the queue manager's name", 0, "manager");
  }

  maxDepth(queue: string): Promise<number | null> {
    return this.#call(`ask about ${queue}`, 0, "maxDepth", queue);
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
