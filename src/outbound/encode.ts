/** From rows to DTC input, with no journal. */
import { Calendar } from "../catalog/calendar.js";
import { easternDay } from "../catalog/clock.js";
import type { InputFunction, Settings } from "../catalog/input/edits.js";
import { isIsoDate } from "../codec/calendar.js";
import type { Layout } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import type { BatchOptions, Built, Report } from "./batch.js";
import { Batch } from "./batch.js";
import type { OutputFormat } from "./formats.js";
import { isDtcs } from "./read/values.js";
import type { Wrap } from "./render.js";
import { isTransmission, pageFor, render, transmissionRecords } from "./render.js";

export interface EncodeOptions extends Pick<BatchOptions, "waive" | "dates"> {
  /** It has no default. */
  readonly mode: "test" | "production";
  /** The day at DTC on which the input will be sent. Without it, today in New York. */
  readonly date?: string | undefined;
  readonly signon?: string | undefined;
  /** For the ICM header of records that give none. */
  readonly addressee?: string | undefined;
  /** CF2DAR only. */
  readonly transmissionId?: number | undefined;
  readonly password?: string | undefined;
  readonly format?: OutputFormat | undefined;
  readonly encoding?: string | undefined;
  /** Gets the count, total, dates, waivers and warnings of input that has passed every check. */
  readonly onChecked?: ((report: Report) => void) | undefined;
}

export function settingsOf(options: Partial<EncodeOptions>, calendar: Calendar = new Calendar()): Settings {
  const { mode, date = easternDay(new Date()) } = options;
  const padded = (id: string | undefined, length: number): string | undefined =>
    id !== undefined && /^\d+$/.test(id) ? id.padStart(length, "0") : id;
  if (mode !== "test" && mode !== "production")
    throw new UsageError("Give the mode: --mode test or --mode production. It has no default.");
  if (!isIsoDate(date)) throw new UsageError("The date must be a day, written like 2026-12-18.");
  const [signon, addressee] = [padded(options.signon, 4), padded(options.addressee, 8)];
  return { mode: mode === "test" ? "T" : "P", today: date, calendar, signon, addressee };
}

/** A layout of the user's own, which has no rules but that its values fit. */
export function plainInput(layout: Layout): InputFunction {
  const types = layout.records.map(({ type }) => type);
  return {
    dtc: { title: layout.name, guide: "", ...layout },
    types,
    zeros: false,
    complete: (rows) => rows,
    edits: {},
  };
}

export interface Encoder {
  readonly batch: Batch;
  /** Throws an `InputError` if any row is at fault. */
  finish(file?: string, wrap?: Wrap): Iterable<Buffer>;
}

export function encoderFor(
  input: InputFunction,
  options: Partial<EncodeOptions> & BatchOptions,
  calendar?: Calendar,
): Encoder {
  const { format = "ebcdic", transmissionId, password } = options;
  // Only DTC's own functions have a mode.
  const settings = settingsOf(isDtcs(input) ? options : { ...options, mode: "test" }, calendar);
  const { signon } = settings;
  const batch = new Batch(input, settings, pageFor(input, format, options.encoding), options);
  const checked = (file?: string): Built => {
    const { built, ...report } = batch.finish(file);
    options.onChecked?.(report);
    return built;
  };
  if (!isTransmission(input)) return { batch, finish: (file, wrap) => render(checked(file), format, wrap) };
  if (signon === undefined || transmissionId === undefined || password === undefined) {
    throw new UsageError(
      "CF2DAR needs a signon (--signon), a transmission id (--transmission-id) and the password (DTCLINK_CF2_PASSWORD, or `outbound.password` in the config).",
    );
  }
  return {
    batch,
    finish(file, wrap): Iterable<Buffer> {
      const built = checked(file);
      const records = transmissionRecords(built, { ...settings, signon, transmissionId, password });
      return render({ ...built, records }, format, wrap);
    },
  };
}
