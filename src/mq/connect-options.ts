/** A connection's settings as MQ's structures. */
import type * as Mq from "ibmmq";
import type { Connect } from "./protocol.js";
import { MAX_MQ_MESSAGE_BYTES } from "./protocol.js";

export function connectOptions(mq: typeof Mq, { channel, connection, ccdt, user, password, tls }: Connect): Mq.MQCNO {
  const { MQC, MQCD, MQCNO, MQCSP, MQSCO } = mq;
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
  return options;
}
