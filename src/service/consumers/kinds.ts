import { mqSettings } from "../../config/mq-settings.js";
import type { ConsumerConfig } from "../../config/schema.js";
import { nodeTls, readSetting, reveal } from "../../config/secrets.js";
import type { Consumer } from "../../delivery/feed/feed.js";
import { JsonLinesConsumer } from "../../delivery/folder/jsonl.js";

/** Each kind's code is loaded only when it is used. */
export async function consumerFor(config: ConsumerConfig): Promise<Consumer> {
  const { name, functions } = config;
  if (config.kind === "jsonl") return new JsonLinesConsumer(name, config.path, functions);
  if (config.kind === "parquet" || config.kind === "csv") {
    const { LakeConsumer } = await import("../../delivery/lake/consumer.js");
    const format =
      config.kind === "csv"
        ? (await import("../../delivery/lake/csv.js")).CSV_FORMAT
        : (await import("../../delivery/lake/parquet.js")).PARQUET_FORMAT;
    return new LakeConsumer(name, config.path, format, functions);
  }
  const timeoutMs = config.timeoutSeconds * 1000;
  switch (config.kind) {
    case "mq": {
      const { MqConsumer } = await import("../../mq/consumer.js");
      return new MqConsumer(name, functions, {
        ...config,
        settings: () => mqSettings(config, name, config.timeoutSeconds),
      });
    }
    case "postgres": {
      const { PostgresConsumer } = await import("../../delivery/postgres/consumer.js");
      const url = (): string => reveal(config.url, `The \`url\` of ${name}`);
      return new PostgresConsumer(name, functions, { schema: config.schema, timeoutMs, url });
    }
    case "webhook": {
      const { WebhookConsumer } = await import("../../delivery/webhook/consumer.js");
      return new WebhookConsumer(name, functions, {
        ...config,
        timeoutMs,
        credentials: () => ({
          secret: reveal(config.secret, `The secret of ${name}`),
          authorization: config.authorization && reveal(config.authorization, `\`authorization\` of ${name}`),
          tls: nodeTls(config.tls, name) ?? {},
        }),
      });
    }
    case "kafka":
      return (await import("./kafka.js")).kafkaConsumer(config);
    case "nats": {
      const { NatsConsumer } = await import("../../delivery/nats/consumer.js");
      const servers = [config.url].flat();
      return new NatsConsumer(name, functions, {
        ...config,
        timeoutMs,
        options: () => ({
          servers,
          user: config.user,
          pass: config.password && reveal(config.password, `The password of ${name}`),
          token: config.token && reveal(config.token, `The token of ${name}`),
          credentials:
            config.credentials === undefined
              ? undefined
              : readSetting(config.credentials, `\`credentials\` of ${name}`),
          tls: nodeTls(config.tls ?? servers.some((each) => /^tls:/i.test(each)), name),
        }),
      });
    }
  }
}
