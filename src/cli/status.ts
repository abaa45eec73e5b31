import type { Status } from "../service/status.js";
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

function describe(found: Status): string {
  return [
    `The journal holds ${found.records} records, and ${found.files} files. ${found.quarantined} in quarantine.\n`,
    section(
      ["Consumer", "Kind", "Behind by"],
      found.consumers.map(({ name, kind, lag }) => [name, kind, lag]),
    ),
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
