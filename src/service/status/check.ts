/** Tries each connection in a config. Nothing is fetched, sent or written. */
import { constants, lstatSync } from "node:fs";
import { access } from "node:fs/promises";
import { dirname } from "node:path";
import { codePage } from "../../codec/code-page.js";
import { copybooksOf } from "../../config/copybooks.js";
import { pgpKeysOf } from "../../config/pgp.js";
import type { Config, ConsumerConfig, SourceConfig } from "../../config/schema.js";
import { reveal } from "../../config/secrets.js";
import { stateOf } from "../../config/state.js";
import { UsageError, codeOf } from "../../errors.js";
import { isPostgres } from "../../recovery/journal.js";
import { consumerFor } from "../consumers/kinds.js";
import { notifierFor } from "../notify/kinds.js";
import { checkMqSource, checkQueues } from "./check-mq.js";

export interface Check {
  readonly name: string;
  /** Resolves to what was tried. */
  run(): Promise<string>;
}

export function checksOf(config: Config): Check[] {
  const secrets = Object.entries({
    "http.token": config.http && config.http.token,
    "outbound.password": config.outbound.password,
  });
  return [
    { name: "state", run: () => checkState(config) },
    ...config.sources.map((source) => ({ name: `source ${source.name}`, run: () => checkSource(config, source) })),
    ...config.consumers.map((consumer) => ({
      name: `consumer ${consumer.name}`,
      run: () => checkConsumer(config, consumer),
    })),
    ...config.notify.map((notifier) => ({ name: `notifier ${notifier.name}`, run: () => checkNotifier(notifier) })),
    ...(config.pgp ? [{ name: "pgp", run: () => checkPgp(config) }] : []),
    ...secrets.flatMap(([name, secret]) =>
      secret ? [{ name, run: () => Promise.resolve().then(() => reveal(secret, "It") && "it is set") }] : [],
    ),
  ];
}

async function checkState(config: Config): Promise<string> {
  const state = stateOf(config);
  if (!isPostgres(state)) return checkFolder(state);
  const database = new (await import("../../recovery/engines/postgres.js")).PostgresDatabase(
    state,
    config.takeoverSeconds * 1000,
  );
  await database.query("SELECT 1").finally(() => database.close());
  return "connected to PostgreSQL";
}

async function checkPgp(config: Config): Promise<string> {
  const { keys, passphrases } = await (await import("../../blocking/wrappers/pgp-keys.js")).unlock(pgpKeysOf(config));
  return `${keys.length} keys unlocked, and ${passphrases.length} passphrases read`;
}

async function checkFolder(path: string): Promise<string> {
  try {
    await access(`${path}/`, constants.R_OK | constants.W_OK);
    return "the folder can be written";
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    if (lstatSync(path, { throwIfNoEntry: false })) throw new UsageError(`${path} is a link to nothing.`);
    await checkFolder(dirname(path));
    return "the folder can be made";
  }
}

async function checkSource(config: Config, source: SourceConfig): Promise<string> {
  if (source.kind !== "mdh") for (const name of [source.encoding, source.submitEncoding]) if (name) codePage(name);
  switch (source.kind) {
    case "folder":
      for (const folder of [source.done, source.outgoing]) if (folder) await checkFolder(folder);
      if (source.done !== false) return checkFolder(source.path);
      await access(`${source.path}/`, constants.R_OK);
      return "the folder can be read";
    case "mq":
      return checkMqSource(source);
    case "sftp":
      if (source.spool) await checkFolder(source.spool);
      return (await import("../intake/sftp.js")).checkSftp(config, source);
    case "mdh": {
      const { connectMdh, mdhPassword } = await import("../intake/mdh.js");
      mdhPassword(source);
      await (await connectMdh(source)).close();
      return "the gateway answers. The password is not tried, since refusals lock the account";
    }
  }
}

async function checkConsumer(whole: Config, config: ConsumerConfig): Promise<string> {
  if ("path" in config) return checkFolder(config.path);
  if (config.kind === "mq") return checkQueues(config, [], [config.queue]);
  const consumer = await consumerFor(config);
  try {
    return await consumer.check!(await copybooksOf(whole));
  } finally {
    await consumer.close?.();
  }
}

async function checkNotifier(config: Config["notify"][number]): Promise<string> {
  return `${await (await notifierFor(config)).check()}. Nothing was sent: \`dtclink notify test\` does that`;
}
