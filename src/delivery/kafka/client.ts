/** The optional package, and the settings that it is given. Their names are librdkafka's. */
import { createRequire } from "node:module";
import type * as Kafka from "@confluentinc/kafka-javascript";
import { UsageError, codeOf, messageOf } from "../../errors.js";

export interface KafkaCredentials {
  readonly tls: Partial<Record<"ca" | "cert" | "key", Buffer | undefined> & { passphrase: string | undefined }> | false;
  readonly sasl: { readonly mechanism: string; readonly user: string; readonly password: string } | undefined;
}

export interface KafkaTarget {
  readonly brokers: readonly string[];
  readonly topic: string;
  readonly batchSize: number;
  readonly maxMessageBytes: number;
  readonly timeoutMs: number;
  /** Read for each batch, so that they can be changed without a restart. */
  credentials(): KafkaCredentials;
}

const PACKAGE = "@confluentinc/kafka-javascript";

export function loadClient(require: NodeJS.Require = createRequire(import.meta.url)): typeof Kafka {
  try {
    require.resolve(PACKAGE);
  } catch {
    throw new UsageError(
      `A kafka consumer needs the ${PACKAGE} package. Install it beside dtclink: npm install ${PACKAGE}`,
    );
  }
  try {
    return require(PACKAGE) as typeof Kafka;
  } catch (error) {
    const why =
      codeOf(error) === "ERR_DLOPEN_FAILED" ? `cannot be loaded (${messageOf(error).split("\n")[0]})` : "is not built";
    throw new UsageError(
      `The ${PACKAGE} package is installed, but its native part ${why}. Allow its install script, and run: npm rebuild ${PACKAGE}`,
    );
  }
}

export function settingsOf(target: KafkaTarget, { tls, sasl }: KafkaCredentials): Record<string, unknown> {
  const { brokers, maxMessageBytes, timeoutMs } = target;
  const settings = {
    "client.id": "dtclink",
    "bootstrap.servers": brokers.join(","),
    "enable.idempotence": true,
    acks: -1,
    // As Java's producer does, so that other programs put the same key in the same partition.
    partitioner: "murmur2_random",
    "message.max.bytes": maxMessageBytes,
    // Nothing leaves before a flush, and then a partition's records leave as one batch, which is stored whole or not at all.
    "linger.ms": 900_000,
    "batch.size": maxMessageBytes,
    // If the client gave up on one record it would go on with the next. Giving up is left to whoever flushes.
    "message.timeout.ms": 0,
    "topic.metadata.propagation.max.ms": Math.ceil(Math.min(5000, timeoutMs / 2)),
    // A refused password is not offered again before the refusal has been seen.
    "reconnect.backoff.ms": 1000,
    "socket.keepalive.enable": true,
    "socket.nagle.disable": true,
    "enable.metrics.push": false,
    "security.protocol": `${sasl ? "sasl_" : ""}${tls ? "ssl" : "plaintext"}`,
    ...(tls && {
      "ssl.endpoint.identification.algorithm": "https",
      "ssl.ca.pem": tls.ca?.toString(),
      "ssl.certificate.pem": tls.cert?.toString(),
      "ssl.key.pem": tls.key?.toString(),
      "ssl.key.password": tls.passphrase,
    }),
    ...(sasl && { "sasl.mechanisms": sasl.mechanism, "sasl.username": sasl.user, "sasl.password": sasl.password }),
    dr_cb: true,
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
