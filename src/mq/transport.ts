/** Submissions by MQ: a record a message, and a marker on the sync queue, all in one unit of work. */
import { UsageError } from "../errors.js";
import type { Attempt, Transport } from "../outbound/transport.js";
import { NoRoomError } from "../outbound/transport.js";
import type { MqSettings, Queue } from "./connection.js";
import { MqConnection } from "./connection.js";
import { mqId } from "./consumer.js";
import type { Manager } from "./protocol.js";
import type { MqError } from "./reasons.js";
import { REASON, isLimit } from "./reasons.js";

export interface MqTarget {
  readonly connection: MqSettings;
  readonly queue: string;
  readonly syncQueue: string | undefined;
  readonly ccsid: number;
}

interface Open {
  readonly connection: MqConnection;
  readonly markers: Queue | undefined;
  readonly via: string | undefined;
  output?: Queue;
}

const PUT_AT_ONCE = 500;

export class MqTransport implements Transport {
  #open: Open | undefined;

  constructor(private readonly target: MqTarget) {}

  async prepare({ name }: Attempt, pieces: Iterable<Buffer>): Promise<string | undefined> {
    const { queue, ccsid } = this.target;
    const open = await this.#connect();
    const { connection, markers, via } = open;
    await connection.back();
    const output = (open.output ??= await connection.queue(queue, "output"));
    const messages = Array.from(pieces, (bytes, index) => ({
      bytes,
      format: "MQSTR",
      ccsid,
      messageId: mqId(`${name} ${index}`),
    }));
    // The marker goes first, so that a fault of the sync queue's is never taken for want of room for the records.
    await markers?.put([{ bytes: Buffer.from(name), format: "MQSTR", ccsid: 1208, correlationId: mqId(name) }]);
    for (let at = 0; at < messages.length; at += PUT_AT_ONCE) {
      const { taken, refusal } = await output.offer(messages.slice(at, at + PUT_AT_ONCE));
      if (!refusal) continue;
      if (!isLimit(refusal.mqReason)) throw refusal;
      await connection.back();
      throw await this.#noRoom(refusal, at + taken, messages.length);
    }
    return via;
  }

  commit(): Promise<void> {
    return this.#open!.connection.commit();
  }

  /** A marker proves that it went. The lack of one proves something only where the marker would have been put. */
  async outcome(attempt: Attempt): Promise<"sent" | "unsent" | "unknown"> {
    if (this.target.syncQueue === undefined) return "unknown";
    const { connection, via } = await this.#connect();
    const found = await this.#takeMarker(attempt);
    await connection.back();
    if (found) return "sent";
    const samePlace = attempt.via === undefined ? reachesOne(this.target.connection) : attempt.via === via;
    return samePlace ? "unsent" : "unknown";
  }

  async tidy(attempt: Attempt): Promise<void> {
    if (this.target.syncQueue !== undefined && (await this.#takeMarker(attempt))) await this.commit();
  }

  async close(): Promise<void> {
    await this.#open?.connection.close();
    this.#open = undefined;
  }

  /** It backs out first, since the commit that may follow would send whatever had been prepared and then given up. */
  async #takeMarker({ name }: Attempt): Promise<boolean> {
    const { connection, markers } = await this.#connect();
    await connection.back();
    return (await markers!.get({ count: 1, bytes: Infinity, waitMs: 0, correlationId: mqId(name) })).length > 0;
  }

  async #noRoom(refusal: MqError, taken: number, count: number): Promise<NoRoomError> {
    const { queue } = this.target;
    const depth = refusal.mqReason === REASON.queueFull ? await this.#open!.connection.maxDepth(queue) : null;
    const neverFits = depth !== null && count > depth;
    const advice = neverFits ? ` The queue's MAXDEPTH is ${depth}: raise it.` : "";
    return new NoRoomError(
      `${refusal.message}${advice} The records must all go in one unit of work, and there was room for ${taken} of ${count}.`,
      neverFits || refusal instanceof UsageError,
    );
  }

  /** Every sender holds the sync queue exclusively, so having it proves that no earlier unit of work is still open. */
  async #connect(): Promise<Open> {
    if (this.#open) return this.#open;
    const { syncQueue } = this.target;
    const connection = await MqConnection.open(this.target.connection);
    try {
      // With one handle for both, a marker is put where it will be looked for, even in a cluster.
      const markers = syncQueue === undefined ? undefined : await connection.queue(syncQueue, "exclusive", "output");
      return (this.#open = { connection, markers, via: placeOf(await connection.manager(), markers) });
    } catch (error) {
      await connection.close();
      throw error;
    }
  }
}

/** Where markers go, in words that are the same only for the same place. A shared queue's owner is its whole group. */
function placeOf(manager: Manager | null, markers: Queue | undefined): string | undefined {
  const owner = markers?.owner || manager?.name;
  if (!owner) return undefined;
  const id = owner === manager?.name && manager.id ? ` (${manager.id})` : "";
  return `${owner}${id}, ${markers ? `sync queue ${markers.name}` : "no sync queue"}`;
}

/** A group's name, a channel table and a list of hosts can each lead to another queue manager the next time. */
function reachesOne({ queueManager, ccdt, connection }: MqSettings): boolean {
  return !queueManager.startsWith("*") && ccdt === undefined && !connection?.includes(",");
}
