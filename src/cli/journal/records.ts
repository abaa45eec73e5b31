import { findLayout } from "../../catalog/index.js";
import { fieldColumns, valueAt } from "../../codec/columns.js";
import { UsageError } from "../../errors.js";
import { nearest } from "../../nearest.js";
import { layoutsOf } from "../../recovery/layouts.js";
import { checkFunctions } from "../../service/consumers/deliver.js";
import type { Found, Query } from "../../service/consumers/search.js";
import { search } from "../../service/consumers/search.js";
import { csvRows } from "../csv.js";
import type { JournalFlags } from "../flags.js";
import { print, table, writeOutput } from "../output.js";
import { say } from "../terminal.js";
import { lookAtJournal } from "../with-journal.js";

interface Flags extends JournalFlags, Omit<Query, "where" | "functions"> {
  readonly function?: string[];
  readonly day?: string;
  readonly where?: string[];
  readonly fields?: string[];
  readonly format: "table" | "jsonl" | "csv";
  readonly limit?: number;
}

/** A table is held whole, to line its columns up. */
const TABLE_ROWS = 1000;
const TABLE_COLUMNS = 10;
const NEWLINE = Buffer.from("\n");

function condition(text: string): [string, string[]] {
  const at = text.indexOf("=");
  if (at < 1) throw new UsageError("Give --where as FIELD=VALUE. VALUE|VALUE takes either, and FIELD= an empty field.");
  return [text.slice(0, at).trim(), text.slice(at + 1).split("|")];
}

export function records(flags: Flags): Promise<void> {
  const format = flags.json ? "jsonl" : flags.format;
  const {
    function: functions,
    from = flags.day,
    to = flags.day,
    limit = format === "table" ? TABLE_ROWS : Infinity,
  } = flags;
  const query = { ...flags, functions, from, to, where: flags.where?.map(condition) };
  return lookAtJournal(flags, async (context) => {
    await checkFunctions(context, "--function", functions);
    const own = await layoutsOf(context.journal);
    const layouts = functions?.map((name) => findLayout(name, own)?.layout);
    const known = layouts?.every((each) => each !== undefined) ? fieldColumns(layouts) : undefined;
    // A misspelt field would look like a search that found nothing.
    for (const name of known ? [...(query.where ?? []).map(([field]) => field), ...(flags.fields ?? [])] : []) {
      if (!JSON.stringify(layouts).includes(`${JSON.stringify(name.split(".").at(-1))}:`))
        throw new UsageError(
          `${functions!.join(", ")} has no field "${name}". Did you mean ${nearest(name, known!) ?? "one that `dtclink layout` shows"}?`,
        );
    }
    const onDamaged = (entries: number[]): void => {
      context.log.error(`Damaged entries are left out: ${entries.join(", ")}. Run \`dtclink verify\`.`, {
        alarm: "damage",
      });
      process.exitCode = 1;
    };
    async function* found(): AsyncGenerator<Found> {
      let count = 0;
      for await (const each of search(context, query, onDamaged)) {
        if (count++ === limit)
          return flags.limit === undefined
            ? say(`Only the first ${limit} are shown. Give --limit, or another --format.`)
            : undefined;
        yield each;
      }
    }
    const row = ({ record }: Found, columns: readonly string[]): unknown[] => [
      record.function,
      record.type,
      ...columns.map((name) => valueAt(record.fields ?? {}, name)),
    ];
    async function* pieces(): AsyncGenerator<Buffer> {
      const columns = format === "csv" ? (flags.fields ?? known ?? (await columnsOf(found()))) : [];
      if (format === "csv") yield csvRows([["function", "type", ...columns, "id"]]);
      for await (const each of found())
        yield format === "csv"
          ? csvRows([[...row(each, columns), each.record.id]])
          : Buffer.concat([each.json, NEWLINE]);
    }
    if (format !== "table") return writeOutput(pieces());
    const all: Found[] = [];
    for await (const each of found()) all.push(each);
    if (all.length === 0) return say("No record matches.");
    const columns = flags.fields ?? telling(all, await columnsOf(all));
    const text = (cell: unknown): string =>
      typeof cell === "string" ? cell : cell === null || cell === undefined ? "" : JSON.stringify(cell);
    await print(table([["function", "type", ...columns], ...all.map((each) => row(each, columns).map(text))]));
  });
}

async function columnsOf(all: AsyncIterable<Found> | Iterable<Found>): Promise<string[]> {
  const columns = new Set<string>();
  for await (const { record } of all) for (const name in record.fields) columns.add(name);
  return [...columns];
}

/** The first few columns that hold a short value. */
function telling(all: readonly Found[], columns: readonly string[]): string[] {
  const isPlain = (name: string): boolean =>
    all.some(({ record }) => typeof (record.fields?.[name] ?? null) !== "object");
  const framing = /^(feedback|mode|recordType|recordSuffix|version|userReference)$/;
  return columns.filter((name) => isPlain(name) && !framing.test(name)).slice(0, TABLE_COLUMNS);
}
