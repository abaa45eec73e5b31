/** The MQ verbs, over the `ibmmq` package. They block, so this runs only in the child process. */
import type * as Mq from "ibmmq";
import { messageOf } from "../errors.js";
import { connectOptions } from "./connect-options.js";
import type { Got } from "./getter.js";
import { Getter } from "./getter.js";
import type { Connect, Descriptor, Failure, Limits, Manager, OpenMode, Opened, Outgoing, Verbs } from "./protocol.js";
import { isLimit } from "./reasons.js";

/** However fast messages come, they are handed over after this long. */
const BATCH_MS = 100;

export function failureOf(error: unknown): Failure {
  const { mqrc, mqrcstr } = error as Partial<Mq.MQError>;
  return { reason: mqrc, name: mqrcstr, message: messageOf(error) };
}

export class Binding implements Verbs {
  #manager: Mq.MQQueueManager | undefined;
  readonly #queues: Mq.MQObject[] = [];
  readonly #getter: Getter;
  /** Whether the open unit of work holds a get. */
  #hasGot = false;

  constructor(private readonly mq: typeof Mq) {
    this.#getter = new Getter(mq);
  }

  connect(settings: Connect): void {
    this.mq.ConnxSync(settings.queueManager, connectOptions(this.mq, settings), (error, manager) => {
      if (error) throw error;
      this.#manager = manager;
    });
  }

  open(queue: string, modes: readonly OpenMode[]): Opened {
    const { MQC, MQOD } = this.mq;
    const access = {
      exclusive: [MQC.MQOO_INPUT_EXCLUSIVE],
      shared: [MQC.MQOO_INPUT_SHARED],
      // A cluster queue's own default may deal messages out among its instances, and so out of order.
      output: [MQC.MQOO_OUTPUT, MQC.MQOO_BIND_ON_OPEN],
    };
    const object = Object.assign(new MQOD(), { ObjectName: queue });
    const opened = this.#open(
      object,
      modes.flatMap((mode) => access[mode]),
    );
    return {
      handle: this.#queues.push(opened) - 1,
      name: object.ResolvedQName?.trim() || queue,
      owner: object.ResolvedQMgrName?.trim() ?? "",
    };
  }

  manager(): Manager | null {
    const { MQC, MQOD } = this.mq;
    const object = Object.assign(new MQOD(), { ObjectType: MQC.MQOT_Q_MGR });
    const [name, id] = this.#inquire(object, [MQC.MQCA_Q_MGR_NAME, MQC.MQCA_Q_MGR_IDENTIFIER]);
    return name ? { name, id: id ?? "" } : null;
  }

  maxDepth(queue: string): number | null {
    const { MQC, MQOD } = this.mq;
    const [depth] = this.#inquire(Object.assign(new MQOD(), { ObjectName: queue }), [MQC.MQIA_MAX_Q_DEPTH]);
    return depth ? Number(depth) : null;
  }

  #open(object: Mq.MQOD, access: Mq.MQC_MQOO[]): Mq.MQObject {
    let result!: Mq.MQObject;
    this.mq.OpenSync(this.#manager!, object, [...access, this.mq.MQC.MQOO_FAIL_IF_QUIESCING], (error, opened) => {
      if (error) throw error;
      result = opened;
    });
    return result;
  }

  /** Nothing, where MQ will not say. Only the answer is lost by that: a broken connection fails the next verb too. */
  #inquire(object: Mq.MQOD, selectors: (Mq.MQC_MQCA | Mq.MQC_MQIA)[]): string[] {
    const attributes = selectors.map((selector) => new this.mq.MQAttr(selector));
    let opened: Mq.MQObject | undefined;
    try {
      opened = this.#open(object, [this.mq.MQC.MQOO_INQUIRE]);
      this.mq.Inq(opened, attributes);
      return attributes.map(({ value }) => String(value).trim());
    } catch {
      return [];
    } finally {
      if (opened) this.mq.CloseSync(opened, this.mq.MQC.MQCO_NONE, () => undefined);
    }
  }

  get(handle: number, limits: Limits): ReturnType<Verbs["get"]> {
    const parts: Buffer[] = [];
    const ends: number[] = [];
    const descriptors: Descriptor[] = [];
    let [size, until] = [0, Infinity];
    while (ends.length < limits.count && size < limits.bytes && performance.now() < until) {
      const got = this.#getOne(this.#queues[handle]!, limits, ends.length === 0 ? limits.waitMs : 0);
      if (!got) break;
      this.#hasGot = true;
      until = Math.min(until, performance.now() + BATCH_MS);
      parts.push(got.bytes);
      ends.push((size += got.bytes.length));
      descriptors.push(got.descriptor);
    }
    return { bytes: Buffer.concat(parts, size), ends, descriptors: JSON.stringify(descriptors) };
  }

  /** A limit ends the batch. If it still stands after the commit, the next get meets it with nothing to lose. */
  #getOne(queue: Mq.MQObject, limits: Limits, waitMs: number): Got | undefined {
    try {
      return this.#getter.get(queue, limits, waitMs);
    } catch (error) {
      if (this.#hasGot && isLimit(failureOf(error).reason)) return undefined;
      throw error;
    }
  }

  put(handle: number, messages: readonly Outgoing[]): ReturnType<Verbs["put"]> {
    let taken = 0;
    try {
      for (; taken < messages.length; taken++) this.#putOne(this.#queues[handle]!, messages[taken]!);
      return { taken };
    } catch (error) {
      return { taken, failure: failureOf(error) };
    }
  }

  #putOne(queue: Mq.MQObject, message: Outgoing): void {
    const { MQC, MQMD, MQPMO } = this.mq;
    const { bytes, format, ccsid, encoding, messageId, correlationId, replyTo, expiry, persistent = true } = message;
    const md = Object.assign(new MQMD(), {
      Format: format,
      CodedCharSetId: ccsid,
      Persistence: persistent ? MQC.MQPER_PERSISTENT : MQC.MQPER_NOT_PERSISTENT,
      ...(encoding !== undefined && { Encoding: encoding }),
      ...(expiry && { Expiry: expiry }),
      ...(messageId && { MsgId: Buffer.from(messageId, "hex") }),
      ...(correlationId && { CorrelId: Buffer.from(correlationId, "hex") }),
      ...(replyTo && { ReplyToQ: replyTo, MsgType: MQC.MQMT_REQUEST }),
    });
    const options = new MQPMO();
    options.Options = MQC.MQPMO_SYNCPOINT | MQC.MQPMO_FAIL_IF_QUIESCING | (messageId ? 0 : MQC.MQPMO_NEW_MSG_ID);
    this.mq.PutSync(queue, md, options, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }

  commit(): void {
    this.#hasGot = false;
    this.mq.Cmit(this.#manager!);
  }

  back(): void {
    this.#hasGot = false;
    this.mq.Back(this.#manager!);
  }

  /** MQDISC commits whatever is open, so it must never follow a back-out that failed. */
  disconnect(): void {
    this.back();
    this.mq.DiscSync(this.#manager!);
  }
}
