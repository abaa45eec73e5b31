import type { GapStatus, Status } from "../service/status.js";
import { readStatus } from "../service/status.js";
import type { JournalFlags } from "./flags.js";
import { print, printJsonLines, table } from "./output.js";
import { withJournal } from "./with-journal.js";

export function status(flags: JournalFlags): Promise<void> {
  return withJournal(flags, async (context) => {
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

function describe(found: Status): string {
  return [
    `The journal holds ${found.records} records, and ${found.files} files. ${found.quarantined} in quarantine.\n`,
    section(
      ["Consumer", "Kind", "Behind by"],
      found.consumers.map(({ name, kind, lag }) => [name, kind, lag]),
    ),
    section(
      ["Source", "Kind", "Position", "Held"],
      found.sources.map(({ name, kind, positions, held }) => [
        name,
        kind,
        positions.map((each) => `${each.controlNumber}:${each.sequenceNumber} (${each.destination})`).join(", "),
        held,
      ]),
    ),
    gapTable(found.gaps),
    section(
      ["Entry", "Function", "Created", "Records", "Received", "Source", "File"],
      found.latestFiles.map((each) => [
        each.entry,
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
