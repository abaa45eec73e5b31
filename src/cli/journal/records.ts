import { findLayout } from "../../catalog/index.js";
import { fieldColumns } from "../../codec/output/columns.js";
import { UsageError } from "../../errors.js";
import { layoutsOf } from "../../recovery/layouts.js";
import { checkFields, checkFunctions } from "../../service/consumers/functions.js";
import { factsAmong } from "../../service/consumers/provenance.js";
import type { Hits, Query } from "../../service/consumers/search.js";
import { searchRuns } from "../../service/consumers/search.js";
import type { Context } from "../../service/context.js";
import type { JournalFlags } from "../flags.js";
import { print } from "../output.js";
import { say } from "../terminal.js";
import { lookAtJournal } from "../with-journal.js";
import { Vocabulary } from "./records-hints.js";
import type { TableRow } from "./records-output.js";
import { keysOf, tableOf, tableRows, writeCsv, writeLines } from "./records-output.js";

interface Flags extends JournalFlags, Omit<Query, "where" | "functions"> {
  readonly function?: string[];
  readonly day?: string;
  readonly where?: string[];
  readonly fields?: string[];
  readonly format: "table" | "jsonl" | "csv";
  readonly limit?: number;
}

const TABLE_ROWS = 1000;

function condition(text: string): [string, string[]] {
  const at = text.indexOf("=");
  if (at < 1) throw new UsageError("Give --where as FIELD=VALUE. VALUE|VALUE takes either, and FIELD= an empty field.");
  return [text.slice(0, at).trim(), text.slice(at + 1).split("|")];
}

export function records(flags: Flags): Promise<void> {
  const { function: functions, from = flags.day, to = flags.day, loadTime } = flags;
  if (loadTime !== undefined && !/^([01]\d|2[0-3])(:[0-5]\d){1,2}$/.test(loadTime))
    throw new UsageError("Give --load-time as 18:30 or 18:30:00.");
  const query = { ...flags, functions, from, to, where: flags.where?.map(condition) };
  return lookAtJournal(flags, (context) =>
    show(context, query, { ...flags, format: flags.json ? "jsonl" : flags.format }),
  );
}

async function show(context: Context, query: Query, flags: Flags): Promise<void> {
  const { functions, type } = query;
  const { format, fields, limit = format === "table" ? TABLE_ROWS : Infinity } = flags;
  await checkFunctions(context, "--function", functions);
  const own = await layoutsOf(context.journal);
  const { isShown: isFact, isSought } = factsAmong(functions, own);
  const sought = (query.where ?? []).map(([name]) => name).filter((name) => !isSought(name));
  const shown = (fields ?? []).filter((name) => !isFact(name));
  await checkFields(context, functions, [...sought, ...shown]);
  const onDamaged = (entries: number[]): void => {
    context.log.error(`Damaged entries are left out: ${entries.join(", ")}. Run \`dtclink verify\`.`, {
      alarm: "damage",
    });
    process.exitCode = 1;
  };
  const vocabulary = new Vocabulary(functions, own);
  let [searched, matched] = [0, 0];
  async function* found(): AsyncGenerator<Hits> {
    let left = limit;
    for await (const { run, picked } of searchRuns(context, query, onDamaged)) {
      searched++;
      matched += picked.length;
      if (type !== undefined || sought.length + shown.length > 0) vocabulary.add(run);
      if (picked.length > 0 && left > 0) yield { run, picked: picked.slice(0, left) };
      if ((left -= picked.length) >= 0) continue;
      if (flags.limit === undefined) say(`Only the first ${limit} are shown. Give --limit, or another --format.`);
      return;
    }
  }
  if (format === "jsonl") await writeLines(found());
  else if (format === "csv") {
    const layouts = functions?.map((name) => findLayout(name, own)?.layout);
    const known = layouts?.every((each) => each !== undefined) ? fieldColumns(layouts) : undefined;
    await writeCsv(found(), fields ?? known ?? (await keysOf(found())), fields ? isFact : () => false);
  } else {
    const rows = await tableRows(found());
    if (rows.length === 0) say("No record matches.");
    else await print(tableOf(rows, fields, isFact));
    if (!fields?.some(isFact)) noteRivals(rows);
  }
  if (searched === 0 && (query.file ?? query.loadTime) !== undefined)
    say("No records are of such a file. `--fields fileId,source.file,source.loadTime` shows the file of each.");
  for (const hint of vocabulary.hints({ type, sought: matched > 0 ? [] : sought, shown })) context.log.warn(hint);
}

/** A correction has the function and the day of the file that it replaces, and its rows look the same. */
function noteRivals(rows: readonly TableRow[]): void {
  const first = new Map<string, unknown>();
  for (const { record, facts } of rows) {
    const day = facts["source.creationDate"];
    if (typeof day !== "string" || record.function === null) continue;
    const key = `${record.function} for ${day}`;
    if ((first.get(key) ?? facts.fileId) !== facts.fileId)
      return say(
        `These rows come from more than one file of ${key}. \`--fields fileId,source.loadTime,...\` tells them apart, and --file, --load-time or --latest picks one.`,
      );
    first.set(key, facts.fileId);
  }
}
