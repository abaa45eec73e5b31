/**
 * The MQ verbs, over the `ibmmq` package. They block, so this runs only in the child process.
 * The package's asynchronous `Get` is not used: under syncpoint, a commit can take messages that it has not yet handed over.
 */
import type * as Mq from "ibmmq";
import type { Connect, Descriptor, Limits, OpenMode, Outgoing, Verbs } from "./protocol.js";
import { MAX_MQ_MESSAGE_BYTES } from "./protocol.js";

const NO_MESSAGE = 2033;
const TRUNCATED = 2080;
/** However fast messages come, they are handed over after this long. */
const BATCH_MS = 100;

export class Binding implements Verbs {
  #manager: Mq.MQQueueManager | undefined;
  readonly #queues: Mq.MQObject[] = [];
  #buffer = Buffer.allocUnsafeSlow(64 * 1024);

  constructor(private readonly mq: typeof Mq) {}

  connect({ queueManager, channel, connection, ccdt, user, password, tls }: Connect): void {
    const { MQC, MQCD, MQCNO, MQCSP, MQSCO } = this.mq;
    const options = Object.assign(new MQCNO(), { ApplName: "dtclink" });
    // MQ's own reconnection is left off. It would hide a unit of work that was rolled back.
    if (channel ?? ccdt) options.Options = [MQC.MQCNO_CLIENT_BINDING, MQC.MQCNO_RECONNECT_DISABLED];
    if (ccdt) options.CCDTUrl = ccdt;
    if (channel) {
      const secured = tls && { SSLCipherSpec: tls.cipherSpec, ...(tls.peerName && { SSLPeerName: tls.peerName }) };
      options.ClientConn = Object.assign(new MQCD(), {
        ChannelName: channel,
        ConnectionName: connection,
        MaxMsgLength: MAX_MQ_MESSAGE_BYTES,
        HeartbeatInterval: 30,
        ...secured,
      });
    }
    if (user)
      options.SecurityParms = Object.assign(new MQCSP(), { UserId: user, ...(password && { Password: password }) });
    if (tls) {
      const { keyRepository, certificateLabel, password: repositoryPassword } = tls;
      options.SSLConfig = Object.assign(new MQSCO(), {
        KeyRepository: keyRepository,
        ...(certificateLabel && { CertificateLabel: certificateLabel }),
        ...(repositoryPassword && { KeyRepoPassword: repositoryPassword }),
      });
    }
    this.mq.ConnxSync(queueManager, options, (error, manager) => {
      if (error) throw error;
      this.#manager = manager;
    });
  }

  open(queue: string, mode: OpenMode): number {
    const { MQC, MQOD } = this.mq;
    const access = { exclusive: MQC.MQOO_INPUT_EXCLUSIVE, shared: MQC.MQOO_INPUT_SHARED, output: MQC.MQOO_OUTPUT }[
      mode
    ];
    this.mq.OpenSync(
      this.#manager!,
      Object.assign(new MQOD(), { ObjectName: queue }),
      [access, MQC.MQOO_FAIL_IF_QUIESCING],
      (error, opened) => {
        if (error) throw error;
        this.#queues.push(opened);
      },
    );
    return this.#queues.length - 1;
  }

  get(handle: number, limits: Limits): ReturnType<Verbs["get"]> {
    const parts: Buffer[] = [];
    const ends: number[] = [];
    const descriptors: Descriptor[] = [];
    let [size, until] = [0, Infinity];
    while (ends.length < limits.count && size < limits.bytes && performance.now() < until) {
      const got = this.#getOne(this.#queues[handle]!, ends.length === 0 ? limits.waitMs : 0, limits.correlationId);
      if (!got) break;
      until = Math.min(until, performance.now() + BATCH_MS);
      parts.push(Buffer.from(this.#buffer.subarray(0, got.length)));
      ends.push((size += got.length));
      descriptors.push(got.descriptor);
    }
    return { bytes: Buffer.concat(parts, size), ends, descriptors: JSON.stringify(descriptors) };
  }

  #getOne(
    queue: Mq.MQObject,
    waitMs: number,
    correlationId: string | undefined,
  ): { length: number; descriptor: Descriptor } | undefined {
    const { MQC, MQGMO, MQMD } = this.mq;
    for (;;) {
      // A descriptor that has been used would match only its own message id.
      const md = new MQMD();
      const options = new MQGMO();
      options.Options =
        MQC.MQGMO_SYNCPOINT | MQC.MQGMO_FAIL_IF_QUIESCING | (waitMs > 0 ? MQC.MQGMO_WAIT : MQC.MQGMO_NO_WAIT);
      options.WaitInterval = waitMs;
      options.MatchOptions = correlationId ? MQC.MQMO_MATCH_CORREL_ID : MQC.MQMO_NONE;
      if (correlationId) md.CorrelId = Buffer.from(correlationId, "hex");
      let outcome!: { error: Mq.MQError | null; length: number };
      // Only the callback form gives the real length of a message that does not fit.
      this.mq.GetSync(queue, md, options, this.#buffer, (error, length) => (outcome = { error, length }));
      const { error, length } = outcome;
      if (!error) return { length, descriptor: this.#describe(md) };
      const reason: number = error.mqrc;
      if (reason === NO_MESSAGE) return undefined;
      if (reason !== TRUNCATED || length <= this.#buffer.length || length > MAX_MQ_MESSAGE_BYTES) throw error;
      this.#buffer = Buffer.allocUnsafeSlow(length);
    }
  }

  #describe(md: Mq.MQMD): Descriptor {
    return {
      messageId: md.MsgId.toString("hex"),
      correlationId: md.CorrelId.toString("hex"),
      format: String(md.Format ?? "").trim(),
      ccsid: md.CodedCharSetId,
      encoding: md.Encoding,
      backoutCount: md.BackoutCount,
      persistent: md.Persistence === this.mq.MQC.MQPER_PERSISTENT,
      putAt: `${md.PutDate ?? ""} ${md.PutTime ?? ""}`.trim(),
      putBy: (md.PutApplName ?? "").trim(),
    };
  }

  put(handle: number, messages: readonly Outgoing[]): void {
    const { MQC, MQMD, MQPMO } = this.mq;
    for (const {
      bytes,
      format,
      ccsid,
      encoding,
      messageId,
      correlationId,
      replyTo,
      expiry,
      persistent = true,
    } of messages) {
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
      this.mq.PutSync(this.#queues[handle]!, md, options, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    }
  }

  commit(): void {
    this.mq.Cmit(this.#manager!);
  }

  back(): void {
    this.mq.Back(this.#manager!);
  }

  /** MQDISC commits whatever is open, so it must never follow a back-out that failed. */
  disconnect(): void {
    this.back();
    this.mq.DiscSync(this.#manager!);
  }
}
