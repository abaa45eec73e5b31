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
  /** MQ's own word about another message, such as that it has expired. It may quote that message's data. */
  readonly report?: true;
  /** For a message in a group, or a segment: the group's id, and the message's number in it, from 1. */
  readonly group?: { readonly id: string; readonly number: number };
  /** Only for a part of a message: where in the whole it starts. */
  readonly fragmentAt?: number;
}

const SEGMENT = 2;
const LAST_SEGMENT = 4;

/** By an MQMD's or MQMDE's flags. A message that MQ has put together is marked as its own first and last segment. */
export function isFragment(flags: number, offset: number): boolean {
  return flags & LAST_SEGMENT ? offset !== 0 : (flags & SEGMENT) !== 0;
}

export interface Limits {
  readonly count: number;
  readonly bytes: number;
  /** How long to wait for the first message. The rest are taken only if they are there. */
  readonly waitMs: number;
  readonly correlationId?: string | undefined;
  /** Takes segments as they lie, where MQ would hold them back until their message is whole. */
  readonly segments?: boolean | undefined;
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

export interface Opened {
  readonly handle: number;
  /** The queue that the name led to, and the queue manager or queue-sharing group that owns it. */
  readonly name: string;
  readonly owner: string;
}

/** The queue manager that was reached. Names can repeat, and its id cannot. */
export interface Manager {
  readonly name: string;
  readonly id: string;
}

/** Gets and puts are always under syncpoint. */
export interface Verbs {
  connect(settings: Connect): void;
  open(queue: string, modes: readonly OpenMode[]): Opened;
  /** These two give null where MQ will not say, as to a user with no right to inquire. */
  manager(): Manager | null;
  maxDepth(queue: string): number | null;
  /** The messages' bytes come in one buffer, and their descriptors as JSON: far less to copy than an object for each. */
  get(handle: number, limits: Limits): { bytes: Uint8Array; ends: number[]; descriptors: string };
  /** It stops at the first message that MQ refuses. */
  put(handle: number, messages: readonly Outgoing[]): { taken: number; failure?: Failure };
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
