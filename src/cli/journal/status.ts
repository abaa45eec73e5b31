import { easternDay, easternTime } from "../../catalog/clock.js";
import { many } from "../../plural.js";
import { foldAcknowledged, tally } from "../../service/alarms/sections.js";
import type { SubmissionStatus } from "../../service/sending/status.js";
import { describeService } from "../../service/status/presence.js";
import { readStatus } from "../../service/status/read.js";
import type { GapStatus, HealthStatus, LayoutStatus, Status } from "../../service/status/shape.js";
import { troubleOf } from "../../service/status/shape.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines, table } from "../output.js";
import { glanceAtJournal } from "../with-journal.js";
import { describeAcknowledged, describeAlarms } from "./alarms.js";

export function status(flags: JournalFlags & { check?: boolean }): Promise<void> {
  return glanceAtJournal(flags, async (context) => {
    const found = await readStatus(context);
    if (flags.json) await printJsonLines([found]);
    else await print(context.journal.absent ? "There is no journal here, so nothing is known." : describe(found));
    // In the wrong folder there is no alarm either, and that must not pass for all being well.
    if (flags.check && context.journal.absent) process.exitCode = 2;
    else if (flags.check && found.alarms.length > 0) process.exitCode = 1;
  });
}

function when(instant: string | null): string {
  return instant === null ? "" : `${easternDay(new Date(instant))} ${easternTime(new Date(instant))}`;
}

function section(heading: string[], rows: (string | number | null)[][]): string {
  return rows.length > 0 ? `\n${table([heading, ...rows])}` : "";
}

export function gapTable(gaps: readonly GapStatus[]): string {
  return section(
    ["Gap", "Source", "Control number", "Account", "Destination", "First", "Last", "Asked", "Noticed (New York)"],
    gaps.map((gap) => [
      gap.id,
      gap.source,
      gap.controlNumber,
      gap.account,
      gap.destination,
      gap.first,
      gap.last,
      gap.asks,
      when(gap.noticedAt),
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
  return troubleOf(health) ?? when(health.lastSuccess);
}

function describe(found: Status): string {
  return [
    `The journal holds ${many(found.records, "record")}, and ${many(found.files, "file")}. ${found.quarantined} in quarantine.\n`,
    table([[describeService(found.service, when)]]),
    `Alarms: ${tally(found.alarms) || "none"}. Times are in New York, where it is ${when(found.at)}.\n`,
    describeAlarms(found.alarms, false),
    describeAcknowledged(foldAcknowledged(found.acknowledged)),
    section(
      ["Pickup", "Source", "Dated", "From", "State"],
      found.pickups.map((each) => [each.function, each.source, each.creationDate, when(each.at), each.state]),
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
      ["Notifier", "Kind", "Queued", "Last sent", ""],
      found.notifiers.map((each) => [each.name, each.kind, each.queued, when(each.lastSent), each.error && "failing"]),
    ),
    section(
      ["Waiting file", "Source", "Since", "Why"],
      found.sources.flatMap(({ name, waiting }) =>
        waiting.map((each) => [each.file, name, when(each.since), each.reason]),
      ),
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
        when(each.receivedAt),
        each.source,
        each.file,
      ]),
    ),
  ].join("");
}
