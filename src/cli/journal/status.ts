import type { SubmissionStatus } from "../../service/sending/status.js";
import { readStatus } from "../../service/status/read.js";
import type { GapStatus, HealthStatus, LayoutStatus, Status } from "../../service/status/shape.js";
import { troubleOf } from "../../service/status/shape.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines, table } from "../output.js";
import { glanceAtJournal } from "../with-journal.js";

export function status(flags: JournalFlags): Promise<void> {
  return glanceAtJournal(flags, async (context) => {
    const found = await readStatus(context);
    await (flags.json ? printJsonLines([found]) : print(describe(found)));
  });
}

function section(heading: string[], rows: (string | number | null)[][]): string {
  return rows.length > 0 ? `\n${table([heading, ...rows])}` : "";
}

export function gapTable(gaps: readonly GapStatus[]): string {
  return section(
    ["Gap", "Source", "Control number", "Account", "Destination", "First", "Last", "Asked", "Noticed"],
    gaps.map((gap) => [
      gap.id,
      gap.source,
      gap.controlNumber,
      gap.account,
      gap.destination,
      gap.first,
      gap.last,
      gap.asks,
      gap.noticedAt,
    ]),
  );
}

export function submissionTable(all: readonly SubmissionStatus[]): string {
  return section(
    ["Submission", "Function", "Mode", "Day", "Id", "Records", "State", "Note"],
    all.map((each) => [
      each.id,
      each.function,
      each.mode,
      each.day,
      each.transmissionId,
      each.records,
      each.state,
      each.note,
    ]),
  );
}

export function layoutTable(all: readonly LayoutStatus[]): string {
  return section(
    ["Stored layout", "Replaces the catalog's", "In the config", "State"],
    all.map(({ name, replaces, inConfig, damaged }) => [
      name,
      replaces,
      inConfig ? "yes" : "no",
      damaged ? "damaged" : "sound",
    ]),
  );
}

function condition(health: HealthStatus): string {
  return troubleOf(health) ?? health.lastSuccess ?? "";
}

function describe(found: Status): string {
  return [
    `The journal holds ${found.records} records, and ${found.files} files. ${found.quarantined} in quarantine.\n`,
    section(
      ["Alarm", ""],
      found.alarms.map(({ kind, message }) => [kind, message]),
    ),
    section(
      ["Pickup", "Source", "Dated", "From", "State"],
      found.pickups.map((each) => [each.function, each.source, each.creationDate, each.at, each.state]),
    ),
    section(
      ["Consumer", "Kind", "Behind by", "Last success"],
      found.consumers.map((each) => [each.name, each.kind, each.lag, condition(each)]),
    ),
    section(
      ["Source", "Kind", "Position", "Held", "Last success"],
      found.sources.map(({ name, kind, positions, held, ...health }) => [
        name,
        kind,
        positions.map((each) => `${each.controlNumber}:${each.sequenceNumber} (${each.destination})`).join(", "),
        held,
        condition(health),
      ]),
    ),
    section(
      ["Waiting file", "Source", "Since", "Why"],
      found.sources.flatMap(({ name, waiting }) => waiting.map((each) => [each.file, name, each.since, each.reason])),
    ),
    gapTable(found.gaps),
    layoutTable(found.layouts.filter(({ replaces }) => replaces !== null)),
    submissionTable(found.submissions),
    section(
      ["Entry", "Region", "Function", "Created", "Records", "Received", "Source", "File"],
      found.latestFiles.map((each) => [
        each.entry,
        each.region,
        each.function,
        each.creationDate,
        each.records,
        each.receivedAt,
        each.source,
        each.file,
      ]),
    ),
  ].join("");
}
