import { describeConfigFile } from "../../config/file.js";
import { loadConfig } from "../../config/load.js";
import { UsageError } from "../../errors.js";
import { didYouMean } from "../../nearest.js";
import type { Position } from "../../recovery/cursors.js";
import type { Sql } from "../../recovery/database.js";
import { entriesFrom, entryOfFile } from "../../recovery/entries.js";
import { findMessage } from "../../recovery/messages/stored.js";
import { splitRegion } from "../../recovery/region.js";
import { deliverOnce, rewind } from "../../service/consumers/deliver.js";
import { withUnseenProblems } from "../../service/consumers/problems.js";
import type { JournalFlags } from "../flags.js";
import { amendJournal, failOnProblems, lacksJournal } from "../with-journal.js";

export async function replay(flags: JournalFlags & { from: string; consumer?: string }): Promise<void> {
  const { consumers } = loadConfig(flags.config);
  const [chosen, ...others] = consumers.filter(({ name }) => name === (flags.consumer ?? name));
  if (!chosen || others.length > 0) {
    const names = consumers.map(({ name }) => name);
    const guess = flags.consumer === undefined ? "" : didYouMean(flags.consumer, names);
    const which = `There are: ${names.join(", ") || "none"}. ${describeConfigFile(flags.config)}`;
    throw new UsageError(`Name one consumer with --consumer.${guess} ${which}`);
  }
  if (flags.from === "start" && (await lacksJournal(flags))) return;
  return amendJournal(flags, async (context) => {
    const from = await positionOf(context.journal.database, flags.from);
    await rewind(context, chosen.name, from);
    failOnProblems([await withUnseenProblems(context, await deliverOnce(context, chosen), from)]);
  });
}

async function positionOf(sql: Sql, from: string): Promise<Position> {
  if (from === "start") return { entry: 0, record: 0 };
  if (/^\d{1,15}$/.test(from) && (await entriesFrom(sql, Number(from), 1))[0]?.position === Number(from)) {
    return { entry: Number(from), record: 0 };
  }
  const [region, id] = splitRegion(from);
  const message = await findMessage(sql, region, id);
  if (message) return message;
  const [, fileId = "", number] = /^([0-9a-f]+)(?:-(\d+))?$/.exec(id) ?? [];
  const entry = await entryOfFile(sql, region, fileId);
  if (entry && number === undefined) return { entry: entry.position, record: 0 };
  if (entry && Number(number) >= 1 && Number(number) <= entry.recordCount)
    return { entry: entry.position, record: Number(number) - 1 };
  throw new UsageError(
    `The journal has no entry or record "${from}". Give start, an entry number from \`dtclink status\`, or the id of a record or a file.`,
  );
}
