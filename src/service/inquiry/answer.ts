/** Picks the files that answer an inquiry, and makes the screen's rows of their records. */
import { Calendar } from "../../catalog/calendar.js";
import { isAmong, requireLayout } from "../../catalog/index.js";
import type { Column, Screen, Source } from "../../catalog/inquiries/inquiry.js";
import { recordsOf } from "../../codec/batch.js";
import { codePage } from "../../codec/code-page.js";
import type { Value, Values } from "../../codec/layout.js";
import { describeProblems } from "../../codec/problems.js";
import { DataError } from "../../errors.js";
import { decoderFor } from "../../messages/decoders.js";
import { readChunk } from "../../recovery/contents.js";
import type { FileEntry } from "../../recovery/entries.js";
import { findEntry } from "../../recovery/entries.js";
import type { LastLoad } from "../../recovery/files/latest.js";
import { lastLoads, usualRegion } from "../../recovery/files/latest.js";
import { isEntrySound } from "../../recovery/integrity/verify.js";
import type { Region } from "../../recovery/region.js";
import { inRegion } from "../../recovery/region.js";
import { plain } from "../consumers/match.js";
import type { Context } from "../context.js";
import type { Candidate, Question } from "./ask.js";
import { candidatesFor, functionsOf } from "./ask.js";

export interface Row {
  readonly cells: Values;
  readonly load: LastLoad;
  /** The record's id, as consumers have it. */
  readonly id: string;
}

export interface Answer {
  readonly source: Source;
  readonly region: Region;
  readonly loads: readonly LastLoad[];
  /** Other functions in the journal that could answer. */
  readonly others: readonly string[];
  readonly rows: readonly Row[];
  /** Fields that could not be read, in words that are safe to log. A row may be missing for them. */
  readonly problems: readonly string[];
}

/** It throws where no file answers, since an empty screen would say that nothing happened. */
export async function answer(context: Context, screen: Screen, question: Question): Promise<Answer> {
  const candidates = candidatesFor(screen, question);
  const region = question.region ?? (await usualRegion(context.journal.database));
  const held: (Candidate & { loads: LastLoad[]; day: string })[] = [];
  for (const candidate of candidates) {
    const loads = await loadsFor(context, candidate.source, { ...question, region });
    const days = loads.map(({ day }) => day).sort();
    if (loads.length > 0) held.push({ ...candidate, loads, day: question.date ?? days.at(-1)! });
  }
  if (held.length === 0) {
    const { date, signon } = question;
    const wanted = functionsOf(candidates.map(({ source }) => source));
    throw new DataError(
      `The journal has no ${wanted} file${date ? ` for ${date}` : ""}${signon ? ` for signon ${signon}` : ""} from the ${region} region, so there is no answer.`,
    );
  }
  const chosen = held.reduce((best, each) => (each.day > best.day ? each : best));
  const { source, loads } = chosen;
  const others = held.flatMap((each) => (each === chosen ? [] : [each.source.function]));
  return { source, region, loads, others, ...(await readRows(context, chosen, loads)) };
}

async function loadsFor(
  { journal, config }: Context,
  { function: name, dated }: Source,
  { region, date, signon }: Question & { region: Region },
): Promise<LastLoad[]> {
  const to = date && dated ? new Calendar(config.calendar).addBusinessDays(date, dated.within) : date;
  const loads = await lastLoads(journal.database, { region, functions: [name], from: date, to, eachDay: !!date });
  return loads.filter(
    (load) => isAmong(load.function, [name]) && (signon === undefined || plain(load.signon) === plain(signon)),
  );
}

/** The catalog's layout is used even where the user has bound another, since the columns name its fields. */
async function readRows(
  context: Context,
  { source, shows }: Candidate,
  loads: readonly LastLoad[],
): Promise<Pick<Answer, "rows" | "problems">> {
  const rows: Row[] = [];
  const problems: string[] = [];
  // Two accounts that are sent the same records share an entry.
  for (const load of new Map(loads.map((each) => [each.entry, each])).values()) {
    const { file, encoding, region } = await soundEntry(context, load);
    const named = requireLayout(load.function);
    const decoder = decoderFor(named, codePage(encoding));
    let number = 0;
    for (let batch; (batch = await readChunk(context.journal.database, file.content, number + 1));) {
      for (const bytes of recordsOf(batch)) {
        const record = decoder.decode(bytes);
        number++;
        if (record.problems)
          problems.push(...describeProblems(record, named.layout, { file: file.name, record: number }));
        if (!("fields" in record) || !shows(record.fields)) continue;
        const cells = Object.entries(source.columns).map(([name, column]) => [name, cellOf(column, record.fields)]);
        rows.push({ cells: Object.fromEntries(cells) as Values, load, id: `${inRegion(region, file.id)}-${number}` });
      }
    }
  }
  return { rows, problems };
}

async function soundEntry({ journal: { database } }: Context, load: LastLoad): Promise<FileEntry> {
  const entry = await findEntry(database, load.entry);
  if (entry && (await isEntrySound(database, entry))) return entry as FileEntry;
  const fault = entry ? "is damaged in the journal. Run `dtclink verify`" : "has been pruned from the journal";
  throw new DataError(`The answer is in ${load.file}, which ${fault}.`);
}

function cellOf(column: Column, fields: Values): Value {
  if (typeof column === "string") return fields[column] ?? null;
  if ("always" in column) return column.always;
  if ("words" in column) {
    const code = fields[column.field] ?? null;
    return typeof code === "string" ? (column.words[code] ?? code) : code;
  }
  const [whole, fraction] = [fields[column.whole], fields[column.fraction]];
  if (typeof whole !== "string") return null;
  return whole.replace("-", "") + (typeof fraction === "string" ? fraction.slice(fraction.indexOf(".")) : "");
}
