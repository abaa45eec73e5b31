/** A running service is woken by a commit, and delivers before the command that made it can see any record's problems. */
import { JsonLinesWriter } from "../../codec/json-lines.js";
import { EntryReading } from "../../delivery/entry-reading.js";
import { passed } from "../../recovery/cursors.js";
import { entriesFrom } from "../../recovery/entries.js";
import type { Admitted } from "../../recovery/files/admit.js";
import { layoutsOf } from "../../recovery/layouts.js";
import { WarningBudget } from "../../warnings.js";
import type { Context } from "../context.js";
import { readPresence } from "../status/presence.js";
import { catalogOf } from "./catalog.js";

/** Beside a service, warns of the new records that a consumer wants and that have problems, and counts them. */
export async function problemsBesideService(context: Context, files: readonly Admitted[]): Promise<number> {
  const { config, journal, log } = context;
  if (!(await readPresence(context, new Map())).running) return 0;
  const warnings = new WarningBudget((line) => log.warn(line));
  const writer = new JsonLinesWriter();
  for (const file of files.filter(({ duplicate }) => !duplicate)) {
    const [entry] = await entriesFrom(journal.database, file.entry, 1);
    const readers = config.consumers.filter(({ region }) => !region || region === entry?.region);
    if (!entry || readers.length === 0) continue;
    const reading = new EntryReading(journal.database, entry, {
      ...catalogOf(context),
      layouts: await layoutsOf(journal),
      functions: readers.every((each) => each.functions) ? readers.flatMap((each) => each.functions!) : undefined,
      redact: readers.every((each) => each.redact),
      warn: (lines): void => warnings.add(lines),
    });
    for (let done = 0, parcel; done < passed(entry);) {
      ({ done, parcel } = await reading.step(done, Infinity));
      // A record is decoded as it is written.
      for (const piece of parcel?.lines(writer) ?? []) void piece;
    }
  }
  warnings.finish();
  return warnings.records;
}
