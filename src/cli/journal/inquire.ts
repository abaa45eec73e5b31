import { findLayout } from "../../catalog/index.js";
import { INQUIRIES } from "../../catalog/inquiries/index.js";
import type { LastLoad } from "../../recovery/files/latest.js";
import { describeRivals } from "../../recovery/files/latest.js";
import type { Answer } from "../../service/inquiry/answer.js";
import { answer } from "../../service/inquiry/answer.js";
import type { Question } from "../../service/inquiry/ask.js";
import { findScreen, functionsOf } from "../../service/inquiry/ask.js";
import { csvRows } from "../csv.js";
import type { JournalFlags } from "../flags.js";
import { print, table, writeOutput } from "../output.js";
import { say } from "../terminal.js";
import { lookAtJournal } from "../with-journal.js";

interface Flags extends JournalFlags, Question {
  readonly format: "table" | "jsonl" | "csv";
}

const PROBLEMS_SHOWN = 20;

export async function inquire(name: string | undefined, flags: Flags): Promise<void> {
  if (name === undefined) return print(menu());
  const screen = findScreen(name, flags.option);
  return lookAtJournal(flags, async (context) => {
    const found = await answer(context, screen, flags);
    for (const line of [`${screen.title}, from:`, ...provenance(found, flags.date)]) say(line);
    await show(found, flags.json ? "jsonl" : flags.format);
    for (const problem of found.problems.slice(0, PROBLEMS_SHOWN)) context.log.warn(problem);
    if (found.problems.length === 0) return;
    say(`The answer may be incomplete. Fields that could not be read: ${found.problems.length}.`);
    process.exitCode = 1;
  });
}

function menu(): string {
  const rows = INQUIRIES.flatMap(({ name, screens }) =>
    screens.map(({ option, title, sources }) => [name, option.join(" or "), functionsOf(sources), title]),
  );
  return table([["inquiry", "option", "from", "shows"], ...rows]);
}

function provenance({ source, region, loads, others }: Answer, date?: string): string[] {
  const describe = ({ function: name, creationDate, loaded, signon, file, entry }: LastLoad): string =>
    [
      `  ${name} of ${creationDate ?? "an unknown day"}`,
      loaded && `loaded ${loaded}`,
      signon && `signon ${signon}`,
      `${region} region: ${file} (entry ${entry})`,
    ]
      .filter(Boolean)
      .join(", ");
  return [
    ...loads.map(describe),
    ...loads.filter(({ rivals }) => rivals.length > 0).map(describeRivals),
    ...absentSlices(source.function, loads),
    ...(date && !loads.some(({ creationDate }) => creationDate === date)
      ? [`No file bears the date ${date}, so the answer may be incomplete.`]
      : []),
    source.limits,
    ...others.map((name) => `${name} can answer too: give --function ${name}.`),
  ];
}

/** Where each slice has its own part of the day, one that is absent leaves a hole in the answer. */
function absentSlices(name: string, loads: readonly LastLoad[]): string[] {
  const { slices = [], schedule } = findLayout(name)!.dtc!;
  if (schedule?.cumulative) return [];
  return [...new Set(loads.map(({ signon }) => signon))].flatMap((signon) => {
    const absent = slices.filter((slice) => !loads.some((load) => load.signon === signon && load.function === slice));
    return absent.length > 0 ? [`Not received${signon && ` for signon ${signon}`}: ${absent.join(", ")}.`] : [];
  });
}

async function show({ source, region, loads, rows }: Answer, format: Flags["format"]): Promise<void> {
  if (format === "jsonl") {
    const lines = rows.map(({ cells, id, load: { function: name, file, creationDate, loaded, signon } }) => {
      const from = { function: name, file, creationDate, loaded: loaded || null, signon: signon || null, region };
      return `${JSON.stringify({ ...cells, source: from, id })}\n`;
    });
    return writeOutput(lines.map((line) => Buffer.from(line)));
  }
  // A CSV has the same columns whatever the files.
  const withFile = format === "csv" || loads.length > 1;
  const grid = [
    [...Object.keys(source.columns), ...(withFile ? ["file"] : [])],
    ...rows.map(({ cells, load }) => [...Object.values(cells), ...(withFile ? [load.file] : [])] as (string | null)[]),
  ];
  if (format === "csv") return writeOutput([csvRows(grid)]);
  return rows.length > 0 ? print(table(grid)) : say("No record matches.");
}
