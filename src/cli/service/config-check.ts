import { resolve } from "node:path";
import { copybooksOf } from "../../config/copybooks.js";
import { configFile, describeConfigFile, unreadConfigs } from "../../config/file.js";
import { loadConfig, warningsOf } from "../../config/load.js";
import { checksOf } from "../../service/status/check.js";
import { checkAgainstJournal } from "../../service/status/check-journal.js";
import type { JournalFlags } from "../flags.js";
import { say } from "../terminal.js";
import { logFor } from "../with-journal.js";
import type { Tried } from "./tries.js";
import { report, tryAll } from "./tries.js";

/** What is parked fails no check: the service must be able to start, to work the rest and to be resumed. */
function withParked(tried: readonly Tried[], parked: ReadonlyMap<string, string>): Tried[] {
  const results = new Map(tried.map((each) => [each.name, each]));
  for (const [name, why] of parked) {
    const { outcome, message } = results.get(name) ?? {};
    const until = `it is parked until its config changes, or \`dtclink resume ${name.split(" ")[1]}\`. ${why}`;
    results.set(name, {
      name,
      ok: false,
      message: message === undefined ? until : `${until} Tried now: ${message}`,
      outcome: outcome === "failed" ? outcome : "parked",
    });
  }
  return [...results.values()];
}

export async function check(flags: JournalFlags & { offline?: boolean }): Promise<void> {
  for (const line of unreadConfigs(flags.config)) say(`warning: ${line}`);
  const config = loadConfig(flags.config);
  await copybooksOf(config);
  const [{ parked, warnings }, tried] = await Promise.all([
    checkAgainstJournal(config, logFor(flags), flags.offline ?? false),
    tryAll(flags.offline ? [] : checksOf(config)),
  ]);
  for (const line of [...warningsOf(config), ...warnings]) say(`warning: ${line}`);
  const path = configFile(flags.config);
  const file = path === undefined ? null : resolve(path);
  const message = file === null ? describeConfigFile(undefined) : `read ${file}, and it is valid`;
  const read = { name: "config", ok: true, message, outcome: "ok", file } as const;
  await report([read, ...withParked(tried, parked)], flags);
}
