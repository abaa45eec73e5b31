/** From a user's file to checked records. */
import type { Calendar } from "../catalog/calendar.js";
import type { InputFunction, Settings } from "../catalog/input/edits.js";
import type { CodePage } from "../codec/code-page.js";
import type { BatchOptions, Built, Report } from "./batch.js";
import { Batch } from "./batch.js";
import type { EncodeOptions } from "./encode.js";
import { settingsOf } from "./encode.js";

export type BuildOptions = Pick<EncodeOptions, "mode" | "date" | "signon" | "addressee"> & BatchOptions;

export interface Rows {
  readonly name: string;
  addTo(batch: Batch): Promise<void>;
}

export interface Checked extends Report {
  readonly built: Built;
  readonly settings: Settings;
  readonly digests: ReturnType<Batch["digests"]>;
}

/** Throws an `InputError` that lists every fault. */
export async function build(
  input: InputFunction,
  rows: Rows,
  options: BuildOptions,
  { calendar, page }: { calendar: Calendar; page: CodePage },
): Promise<Checked> {
  const settings = settingsOf(options, calendar);
  const batch = new Batch(input, settings, page, options);
  await rows.addTo(batch);
  return { ...batch.finish(rows.name), settings, digests: batch.digests() };
}
