import { addDays, daysBetween } from "../../catalog/calendar.js";
import { easternDay, easternMinute } from "../../catalog/clock.js";
import { loadConfig } from "../../config/load.js";
import type { Config } from "../../config/schema.js";
import { UsageError } from "../../errors.js";
import { Cron } from "../../pickup/cron.js";
import { plannerOf } from "../../service/intake/pickups.js";
import type { JournalFlags } from "../flags.js";
import { table, writeOutput } from "../output.js";

const MOST_DAYS = 3700;

interface Row {
  readonly source: string;
  /** Null for a time that comes from the source's own cron expression. */
  readonly function: string | null;
  readonly at: Date;
  readonly until?: Date;
  readonly creationDate?: string;
  readonly optional?: boolean;
}

function rowsOn(config: Config, day: string): Row[] {
  const windows = Array.from(
    plannerOf(config).between(day, day),
    ({ source, function: name, opens, closes, dates, optional }) => ({
      source,
      function: name,
      at: opens,
      until: closes,
      creationDate: dates[0],
      optional,
    }),
  );
  const polls = config.sources.flatMap((each) =>
    "cron" in each && each.cron !== undefined
      ? new Cron(each.cron).on(day).map((at) => ({ source: each.name, function: null, at }))
      : [],
  );
  return [...windows, ...polls].sort((a, b) => a.at.getTime() - b.at.getTime());
}

export function schedule(flags: JournalFlags & { from?: string; to?: string }): Promise<void> {
  const config = loadConfig(flags.config);
  const { from = easternDay(new Date()), to = from } = flags;
  if (to < from || daysBetween(from, to) > MOST_DAYS)
    throw new UsageError(`--to must be from 0 to ${MOST_DAYS} days after --from.`);
  function* days(): Generator<Buffer> {
    for (let day = from; day <= to; day = addDays(day, 1)) {
      const rows = rowsOn(config, day);
      if (flags.json)
        yield Buffer.from(
          rows.map(({ source, function: name, at }) => `${JSON.stringify({ source, function: name, at })}\n`).join(""),
        );
      else {
        const { kind, name } = plannerOf(config).calendar.describe(day);
        const cells = rows.map((each) => [
          easternMinute(each.at).slice(11),
          each.source,
          each.function ?? "(cron)",
          each.until && `until ${easternMinute(each.until)}`,
          each.creationDate && `dated ${each.creationDate}`,
          each.optional ? "if offered" : "",
        ]);
        yield Buffer.from(`${day}, New York time${kind === "open" ? "" : ` (${name || kind})`}\n${table(cells, "  ")}`);
      }
    }
  }
  return writeOutput(days());
}
