/** A day for a file whose guide gives it no header, so that it can count as that day's arrival. */
import { Calendar } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import type { DtcFunction } from "../../catalog/function.js";
import type { RecordBatch } from "../../codec/batch.js";
import { recordsOf } from "../../codec/batch.js";
import type { CodePage } from "../../codec/code-page.js";
import type { CalendarField } from "../../codec/fields.js";
import { reachOf } from "../../codec/fields.js";
import { readLeaf } from "../../codec/leaf.js";
import type { Config } from "../../config/schema.js";

export class FileDater {
  readonly #field: CalendarField | undefined;
  #latest = "";

  constructor(
    { headerless, records }: DtcFunction,
    private readonly page: CodePage,
  ) {
    this.#field =
      headerless?.datedBy === undefined ? undefined : (records[0]!.fields[headerless.datedBy] as CalendarField);
  }

  add(batch: RecordBatch): void {
    const field = this.#field;
    if (!field) return;
    for (const record of recordsOf(batch)) {
      const day = record.length >= reachOf(field) && readLeaf(field, record, 0, this.page);
      if (typeof day === "string" && day > this.#latest) this.#latest = day;
    }
  }

  /** The latest day in its records, or else the last business day by the time that it came. */
  finish(received: Date, config: Config): string {
    if (this.#latest) return this.#latest;
    const [calendar, day] = [new Calendar(config.calendar), easternDay(received)];
    return calendar.isBusinessDay(day) ? day : calendar.addBusinessDays(day, -1);
  }
}
