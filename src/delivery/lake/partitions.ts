/** Folders named `key=value`, as Hive lays a table out. */
import { hash } from "node:crypto";
import { addDays } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import type { Provenance } from "../feed/parcel.js";

const NULL = "__HIVE_DEFAULT_PARTITION__";
/** A name has at most 255 bytes, with its key. */
const MAX_VALUE_BYTES = 240;

const escaped = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** Only ASCII is escaped, since Spark takes each escape for a whole character and DuckDB for a byte. */
function spelt(value: string | null): string {
  if (value === null) return NULL;
  // DuckDB reads the word itself as no value, too.
  const unsafe = value === NULL || /^null$/i.test(value) ? /^./ : /[^\w\u0080-\uffff-]/g;
  const text = value.replace(unsafe, escaped);
  if (Buffer.byteLength(text) <= MAX_VALUE_BYTES) return text;
  return `${value.replace(/\W/g, "").slice(0, 200)}-${hash("sha256", value).slice(0, 16)}`;
}

export function partitionPath(values: Readonly<Record<string, string | null>>): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}=${spelt(value)}`)
    .join("/");
}

/** DTC's date for a file or a message. One that bears none has the day on which it came, so that a query by date finds it. */
export function dayOf({ source, receivedAt }: Pick<Provenance, "source" | "receivedAt">): string {
  return source.creationDate ?? controlDay(source.controlNumber) ?? receivedDay(receivedAt);
}

let latest = { receivedAt: "", day: "" };

/** Messages come in blocks, and a time zone takes longer to work out than a message does to write. */
function receivedDay(receivedAt: string): string {
  if (latest.receivedAt !== receivedAt) latest = { receivedAt, day: easternDay(new Date(receivedAt)) };
  return latest.day;
}

/** A control number starts with the year and the day of the year. */
function controlDay(controlNumber: string | null | undefined): string | undefined {
  const [, year, days] = /^(2\d{3})(\d{3}).$/.exec(controlNumber ?? "") ?? [];
  const day = year && addDays(`${year}-01-01`, Number(days) - 1);
  return day?.startsWith(year!) ? day : undefined;
}
