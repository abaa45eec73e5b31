/**
 * One message off a queue, under syncpoint: whole where the queue manager can, in a buffer that the channel allows.
 * The package's asynchronous `Get` is not used: under syncpoint, a commit can take messages that it has not yet handed over.
 */
import type * as Mq from "ibmmq";
import type { Descriptor, Limits } from "./protocol.js";
import { MAX_MQ_MESSAGE_BYTES, isFragment } from "./protocol.js";

const OVER_CHANNEL = 2010;
const NO_MESSAGE = 2033;
const TRUNCATED = 2080;
/** Warnings: the segments differ in CCSID or encoding, so only the first of them have been got. */
const PART_JOINED = [2243, 2244];
/** Ways to refuse MQGMO_COMPLETE_MSG, which z/OS lacks: the options, the MQGMO, the function, or the queue's index. */
const CANNOT_JOIN = [2046, 2186, 2298, 2394];
const SMALL_BUFFER = 1024;

export interface Got {
  readonly bytes: Buffer;
  readonly descriptor: Descriptor;
}

export class Getter {
  #buffer = Buffer.allocUnsafeSlow(64 * 1024);
  #canJoin = true;

  constructor(private readonly mq: typeof Mq) {}

  get(queue: Mq.MQObject, { correlationId, segments }: Limits, waitMs: number): Got | undefined {
    const { MQC, MQGMO, MQMD } = this.mq;
    for (let fitted = false; ;) {
      // A descriptor that has been used would match only its own message id.
      const md = new MQMD();
      const options = new MQGMO();
      const join = this.#canJoin && !segments;
      options.Options =
        MQC.MQGMO_SYNCPOINT |
        MQC.MQGMO_FAIL_IF_QUIESCING |
        (join ? MQC.MQGMO_COMPLETE_MSG : 0) |
        (waitMs > 0 ? MQC.MQGMO_WAIT : MQC.MQGMO_NO_WAIT);
      options.WaitInterval = waitMs;
      options.MatchOptions = correlationId ? MQC.MQMO_MATCH_CORREL_ID : MQC.MQMO_NONE;
      if (correlationId) md.CorrelId = Buffer.from(correlationId, "hex");
      let outcome!: { error: Mq.MQError | null; length: number };
      // Only the callback form gives the real length of a message that does not fit.
      this.mq.GetSync(queue, md, options, this.#buffer, (error, length) => (outcome = { error, length }));
      const { error, length } = outcome;
      const reason: number = error?.mqrc ?? 0;
      const room = this.#buffer.length;
      if (!error || (PART_JOINED.includes(reason) && length <= room))
        return { bytes: Buffer.from(this.#buffer.subarray(0, length)), descriptor: this.#describe(md, !!error) };
      if (reason === NO_MESSAGE) return undefined;
      if (join && CANNOT_JOIN.includes(reason)) this.#canJoin = false;
      else if (reason === TRUNCATED && length > room && length <= MAX_MQ_MESSAGE_BYTES) {
        this.#buffer = Buffer.allocUnsafeSlow(length);
        fitted = true;
      } else if (reason === OVER_CHANNEL && !fitted && room > SMALL_BUFFER) {
        // A channel refuses a buffer that is over its limit, however short the message.
        this.#buffer = Buffer.allocUnsafeSlow(SMALL_BUFFER);
      } else throw error;
    }
  }

  #describe(md: Mq.MQMD, partJoined: boolean): Descriptor {
    const { MQC } = this.mq;
    const flags = md.MsgFlags as number;
    const fragment = partJoined || isFragment(flags, md.Offset);
    const grouped = fragment || (flags & (MQC.MQMF_MSG_IN_GROUP | MQC.MQMF_LAST_MSG_IN_GROUP)) !== 0;
    return {
      messageId: md.MsgId.toString("hex"),
      correlationId: md.CorrelId.toString("hex"),
      format: String(md.Format ?? "").trim(),
      ccsid: md.CodedCharSetId,
      encoding: md.Encoding,
      backoutCount: md.BackoutCount,
      persistent: md.Persistence === MQC.MQPER_PERSISTENT,
      putAt: `${md.PutDate ?? ""} ${md.PutTime ?? ""}`.trim(),
      putBy: (md.PutApplName ?? "").trim(),
      ...(md.MsgType === MQC.MQMT_REPORT && { report: true }),
      ...(grouped && { group: { id: md.GroupId.toString("hex"), number: md.MsgSeqNumber } }),
      ...(fragment && { fragmentAt: md.Offset }),
    };
  }
}
