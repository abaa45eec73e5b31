import { Calendar } from "../../catalog/calendar.js";
import { copybooksOf } from "../../config/copybooks.js";
import { loadConfig } from "../../config/load.js";
import type { BatchOptions, Report } from "../../outbound/batch.js";
import type { EncodeOptions } from "../../outbound/encode.js";
import { encoderFor, plainInput } from "../../outbound/encode.js";
import { findInputFunction, inputFunction } from "../../outbound/functions.js";
import { isTransmission } from "../../outbound/render.js";
import { describeSummary } from "../../outbound/summary.js";
import type { Act } from "../../service/journal/audit.js";
import { cf2Password, wrapOf } from "../../service/sending/settings.js";
import type { CopybookFlags } from "../copybook-flags.js";
import { copybookLayout } from "../copybook-flags.js";
import type { JournalFlags } from "../flags.js";
import { writeData } from "../output.js";
import { say } from "../terminal.js";
import { rowsOf } from "./rows-argument.js";

export async function encode(
  name: string,
  path: string,
  flags: EncodeOptions & BatchOptions & CopybookFlags & JournalFlags & { output?: string },
): Promise<void> {
  const config = loadConfig(flags.config);
  const own =
    (await copybookLayout(flags, name)) ??
    (findInputFunction(name)
      ? undefined
      : (await copybooksOf(config)).find((each) => each.name === name.toUpperCase()));
  const input = own ? plainInput(own) : inputFunction(name);
  const { signon = config.outbound.signon, addressee = config.outbound.addressee } = flags;
  const password = isTransmission(input) ? cf2Password(config) : undefined;
  let report: Report | undefined;
  const encoder = encoderFor(
    input,
    { ...flags, signon, addressee, password, onChecked: (checked) => tell((report = checked), own !== undefined) },
    new Calendar(config.calendar),
  );
  const rows = rowsOf(path);
  await rows.addTo(encoder.batch);
  const wrapped = Object.values(config.outbound.wrap).flatMap(({ before, after }) => [...before, ...after]);
  const pieces = encoder.finish(rows.name, wrapOf(config, input));
  const { waived: rules, summary } = report!;
  // This begins once the output is open, and gives no byte until the waiver is written down.
  async function* noted(): AsyncGenerator<Uint8Array> {
    const details = { rules, function: summary.function, mode: flags.mode, records: summary.count };
    await noteWaiver(flags, { act: "waive", subject: `encoding of ${rows.name}`, details });
    yield* pieces;
  }
  await writeData(rules.length > 0 ? noted() : pieces, flags.output, [
    path,
    ...[config.outbound.password, ...wrapped].map((each) =>
      typeof each === "object" && "file" in each ? each.file : undefined,
    ),
    ...config.copybooks.flatMap((each) => each.path),
    ...(flags.copybook ?? []),
    flags.config ?? "dtclink.yaml",
  ]);
}

/** `encode` needs no journal, and makes none. The journal's code is loaded only now. */
async function noteWaiver(flags: JournalFlags, act: Act): Promise<void> {
  const [{ lacksJournal, tendJournal }, { announce }] = await Promise.all([
    import("../with-journal.js"),
    import("../../service/journal/audit.js"),
  ]);
  if (await lacksJournal(flags)) return say("warning: So the waiver is in no audit log.");
  return tendJournal(flags, (context) => announce(context, act));
}

function tell({ summary, warnings }: Report, isCopybook: boolean): void {
  for (const warning of warnings) say(`warning: ${warning}`);
  for (const line of describeSummary(summary, isCopybook)) say(line);
}
