import { Calendar } from "../../catalog/calendar.js";
import { copybooksOf } from "../../config/copybooks.js";
import { loadConfig } from "../../config/load.js";
import type { BatchOptions, Report } from "../../outbound/batch.js";
import type { EncodeOptions } from "../../outbound/encode.js";
import { encoderFor, plainInput } from "../../outbound/encode.js";
import { findInputFunction, inputFunction } from "../../outbound/functions.js";
import { isTransmission } from "../../outbound/render.js";
import { describeSummary } from "../../outbound/summary.js";
import { cf2Password, wrapOf } from "../../service/sending/settings.js";
import type { CopybookFlags } from "../copybook-flags.js";
import { copybookLayout } from "../copybook-flags.js";
import { writeData } from "../output.js";
import { say } from "../terminal.js";
import { rowsOf } from "./rows-argument.js";

export async function encode(
  name: string,
  path: string,
  flags: EncodeOptions & BatchOptions & CopybookFlags & { config?: string; output?: string },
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
  const encoder = encoderFor(
    input,
    { ...flags, signon, addressee, password, onChecked: (report) => tell(report, own !== undefined) },
    new Calendar(config.calendar),
  );
  const rows = rowsOf(path);
  await rows.addTo(encoder.batch);
  const wrapped = Object.values(config.outbound.wrap).flatMap(({ before, after }) => [...before, ...after]);
  await writeData(encoder.finish(rows.name, wrapOf(config, input)), flags.output, [
    path,
    ...[config.outbound.password, ...wrapped].map((each) =>
      typeof each === "object" && "file" in each ? each.file : undefined,
    ),
    ...config.copybooks.flatMap((each) => each.path),
    ...(flags.copybook ?? []),
    flags.config ?? "dtclink.yaml",
  ]);
}

function tell({ summary, warnings }: Report, isCopybook: boolean): void {
  for (const warning of warnings) say(`warning: ${warning}`);
  for (const line of describeSummary(summary, isCopybook)) say(line);
}
