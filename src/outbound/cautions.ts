/** Warnings that every function shares: what DTC would take, and a person should look at first. */
import { crc32 } from "node:zlib";
import { addDays } from "../catalog/calendar.js";
import type { InputFunction, Row } from "../catalog/input/edits.js";
import { str } from "../catalog/input/edits.js";
import type { RecordLayout } from "../codec/layout.js";
import type { Findings } from "./findings.js";
import { orderOf } from "./read/dates.js";
import { dateFields } from "./summary.js";

const YEAR_DAYS = 366;

export class Cautions {
  /** By a checksum that is a small integer, so that a million payments take little room. */
  readonly #payments = new Map<number, { bytes: Buffer; line: number }>();
  readonly #near: Reach;
  readonly #distant: Reach;
  #assumed: { line: number; field: string } | undefined;
  #isMonthFirst = false;

  constructor(
    private readonly input: InputFunction,
    today: string,
    private readonly findings: Findings,
  ) {
    this.#near = reach(today, 1, "a year");
    this.#distant = reach(today, 100, "a century");
  }

  look({ type, values, line }: Row, layout: RecordLayout, bytes: Buffer): void {
    for (const field of dateFields(layout)) {
      const day = str(values[field]);
      const { from, to, words } = this.input.distantDates?.includes(field) ? this.#distant : this.#near;
      if (day !== "" && (day < from || day > to))
        this.findings.warn(line, field, `is more than ${words} ${day < from ? "ago" : "ahead"}`);
    }
    if (type !== this.input.paying) return;
    let key = crc32(bytes) >>> 2;
    while (this.#payments.get(key)?.bytes.equals(bytes) === false) key++;
    const twin = this.#payments.get(key);
    if (twin) this.findings.warn(line, null, `is identical to the ${type} in row ${twin.line}, and both will count`);
    else this.#payments.set(key, { bytes, line });
  }

  /** A date, as written, that is read with its month first because nothing says otherwise. */
  assumeMonthFirst(line: number, field: string, text: string): void {
    const order = orderOf(text);
    if (order === "mdy") this.#isMonthFirst = true;
    if (order === "either") this.#assumed ??= { line, field };
  }

  finish(): void {
    if (!this.#assumed || this.#isMonthFirst) return;
    const message = "is read with its month first, like all such dates here. Give --dates mdy or dmy to be sure";
    this.findings.warn(this.#assumed.line, this.#assumed.field, message);
  }
}

interface Reach {
  readonly from: string;
  readonly to: string;
  readonly words: string;
}

function reach(today: string, years: number, words: string): Reach {
  return { from: addDays(today, -years * YEAR_DAYS), to: addDays(today, years * YEAR_DAYS), words };
}
