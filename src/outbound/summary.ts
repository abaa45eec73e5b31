/** What input comes to, for the person who sends it to hold against their own figures. */
import type { InputFunction, Row } from "../catalog/input/edits.js";
import { fromUnits, str, units } from "../catalog/input/edits.js";
import type { RecordLayout } from "../codec/layout.js";
import { counted } from "./faults.js";

export interface Summary {
  readonly function: string;
  /** With the records that dtclink adds to a transaction, and without those around a CF2DAR transmission. */
  readonly count: number;
  readonly types: Readonly<Record<string, number>>;
  /** Null where the records have no amount. */
  readonly total: string | null;
  /** The field that has been added up. */
  readonly totalOf: string | null;
  readonly dates: readonly { readonly field: string; readonly first: string; readonly last: string }[];
}

const knownDates = new WeakMap<RecordLayout, string[]>();

/** The fields that hold a day and are not sensitive. */
export function dateFields(layout: RecordLayout): string[] {
  const names =
    knownDates.get(layout) ??
    Object.entries(layout.fields).flatMap(([name, field]) =>
      field.kind === "date" && field.format.includes("DD") && !field.sensitive ? [name] : [],
    );
  knownDates.set(layout, names);
  return names;
}

export class Tally {
  readonly #types = new Map<string, number>();
  readonly #summed = new Set<string>();
  readonly #dates = new Map<string, { field: string; first: string; last: string }>();
  #total = 0n;
  #scale = 0;

  constructor(private readonly input: InputFunction) {}

  add({ type, values }: Row, layout: RecordLayout): void {
    this.#types.set(type, (this.#types.get(type) ?? 0) + 1);
    const summed = this.input.summed?.[type];
    if (summed !== undefined && values[summed] !== undefined) {
      const field = layout.fields[summed]!;
      this.#summed.add(summed);
      this.#total += units(values[summed]);
      if ("scale" in field) this.#scale = field.scale;
    }
    for (const field of dateFields(layout)) {
      const day = str(values[field]);
      const range = this.#dates.get(field);
      if (day === "") continue;
      if (!range) this.#dates.set(field, { field, first: day, last: day });
      else if (day < range.first) range.first = day;
      else if (day > range.last) range.last = day;
    }
  }

  get summary(): Summary {
    const isSummed = this.#summed.size > 0;
    return {
      function: this.input.dtc.name,
      count: [...this.#types.values()].reduce((sum, count) => sum + count, 0),
      types: Object.fromEntries(this.#types),
      total: isSummed ? fromUnits(this.#total, this.#scale).replace(/(\.\d\d\d*?)0+$/, "$1") : null,
      totalOf: isSummed ? [...this.#summed].join(" and ") : null,
      dates: [...this.#dates.values()],
    };
  }
}

/** Like `Thursday 1 April 2027`, which nobody can read with the day and month swapped. */
export function dayInWords(day: string): string {
  const date = new Date(`${day}T00:00:00Z`);
  const word = (part: Intl.DateTimeFormatOptions): string =>
    date.toLocaleDateString("en-US", { ...part, timeZone: "UTC" });
  return `${word({ weekday: "long" })} ${date.getUTCDate()} ${word({ month: "long" })} ${day.slice(0, 4)}`;
}

/** The count and total, then a line for each date field. A copybook's only type has no name that reads as a word. */
export function describeSummary(summary: Summary, isCopybook: boolean = false): string[] {
  const { function: name, count, types, total, totalOf, dates } = summary;
  const each = Object.entries(types);
  const records =
    each.length === 1
      ? counted(count, isCopybook ? "record" : `${each[0]![0]} record`)
      : `${counted(count, "record")} (${each.map(([type, number]) => `${number} ${type}`).join(", ")})`;
  const amount = total?.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
  return [
    `${name}: ${records}${amount === undefined ? "" : `, with a total ${totalOf} of ${amount}`}.`,
    ...dates.map(
      ({ field, first, last }) => `${field}: ${dayInWords(first)}${last === first ? "" : ` to ${dayInWords(last)}`}.`,
    ),
  ];
}
