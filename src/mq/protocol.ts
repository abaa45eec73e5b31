/** What passes between a connection and the child process that holds it. */

export interface Connect {
  readonly queueManager: string;
  /** With a channel and a connection name, or with a CCDT, it is a client connection. */
  readonly channel?: string | undefined;
  readonly connection?: string | undefined;
  readonly ccdt?: string | undefined;
  /** The connection ends if it is left alone for this long, so that a paused node does not keep its queues from another. */
  readonly idleMs?: number | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly tls?:
    | {
        readonly keyRepository: string;
        readonly cipherSpec: string;
        readonly certificateLabel?: string | undefined;
        readonly peerName?: string | undefined;
        readonly password?: string | undefined;
      }
    | undefined;
}

/** The parts of an MQMD that say how to read a message, and where it came from. Ids are in hex. */
export interface Descriptor {
  readonly messageId: string;
  readonly correlationId: string;
  readonly format: string;
  readonly ccsid: number;
  readonly encoding: number;
  readonly backoutCount: number;
  readonly persistent: boolean;
  /** `YYYYMMDD` and `HHMMSSTH`, in UTC. */
  readonly putAt: string;
  readonly putBy: string;
}

export interface Limits {
  readonly count: number;
  readonly bytes: number;
  /** How long to wait for the first message. The rest are taken only if they are there. */
  readonly waitMs: number;
  readonly correlationId?: string | undefined;
}

export interface Outgoing
  extends Pick<Descriptor, "format" | "ccsid">, Partial<Pick<Descriptor, "messageId" | "correlationId" | "encoding">> {
  readonly bytes: Uint8Array;
  readonly replyTo?: string | undefined;
  readonly persistent?: boolean | undefined;
  /** In tenths of a second. */
  readonly expiry?: number | undefined;
}

export type OpenMode = "exclusive" | "shared" | "output";

/** Gets and puts are always under syncpoint. */
export interface Verbs {
  connect(settings: Connect): void;
  open(queue: string, mode: OpenMode): number;
  /** The messages' bytes come in one buffer, and their descriptors as JSON: far less to copy than an object for each. */
  get(handle: number, limits: Limits): { bytes: Uint8Array; ends: number[]; descriptors: string };
  put(handle: number, messages: readonly Outgoing[]): void;
  commit(): void;
  back(): void;
  disconnect(): void;
}

export type Request = { [Verb in keyof Verbs]: { verb: Verb; args: Parameters<Verbs[Verb]> } }[keyof Verbs];

export interface Failure {
  /** MQ's reason code and its name. */
  readonly reason?: number | undefined;
  readonly name?: string | undefined;
  readonly missing?: "package" | "library" | undefined;
  readonly message: string;
}

export type Response = { readonly value: unknown } | { readonly failure: Failure };

/** The longest message that MQ can carry, and so the most that the buffer grows to. */
export const MAX_MQ_MESSAGE_BYTES = 100 * 1024 * 1024;
