import type { ConsumerConfig } from "../../config/schema.js";
import { reveal, tlsSettings } from "../../config/secrets.js";
import { KafkaConsumer } from "../../delivery/kafka/consumer.js";

export function kafkaConsumer(config: Extract<ConsumerConfig, { kind: "kafka" }>): KafkaConsumer {
  // A password goes in the clear only if the config says so.
  const { name, functions, sasl, tls = sasl !== undefined } = config;
  return new KafkaConsumer(name, functions, {
    ...config,
    timeoutMs: config.timeoutSeconds * 1000,
    credentials: () => ({
      tls: tlsSettings(tls, name),
      sasl: sasl && { ...sasl, password: reveal(sasl.password, `\`sasl.password\` of ${name}`) },
    }),
  });
}
