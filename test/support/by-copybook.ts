import { decodeStream, parseCopybook } from "../../src/index.js";
import { collect } from "./bytes.js";

/** Each record's values with `|` between them, or "flagged". The layout is a copybook's items. */
export async function rowsOf(items: string, data: Uint8Array | string | Iterable<Uint8Array>, options = {}) {
  const { copybook, ...how } = options as { copybook?: object };
  const layout = parseCopybook(items.startsWith("01") ? items : `01 R. ${items}`, copybook);
  const source = typeof data === "string" ? Buffer.from(data) : data;
  const records = await collect(decodeStream(source as Iterable<Uint8Array>, { layout, ...how }));
  return records.map((record) => (record.problems ? "flagged" : Object.values(record.fields).join("|")));
}

/** The rows, and what was said of them. */
export async function warnedRowsOf(items: string, data: Uint8Array | string, options = {}) {
  const warnings: string[] = [];
  const rows = await rowsOf(items, data, { ...options, onWarning: (message: string) => warnings.push(message) });
  return { rows, warnings };
}

/** A signed packed number in so many bytes. */
export function packed(value: number, length: number) {
  return Buffer.from(String(Math.abs(value)).padStart(length * 2 - 1, "0") + (value < 0 ? "d" : "c"), "hex");
}

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

const NAMES = ["ADA", "BRUNO", "CHLOE LI", "DMITRI", "EVE", "FARID AZIZ", "GRACE", "HUGO", "INGRID M"];
const CITIES = ["BOSTON", "LIMA", "OSLO", "MADRID", "ROME"];

/** Twenty bytes of text. */
export const PERSON = "05 ID PIC X(4). 05 NAME PIC X(10). 05 CITY PIC X(6).";
const valuesOf = (index: number) => [String(index + 1).padStart(4, "0"), NAMES[index % 9], CITIES[index % 5]];
export function person(index: number) {
  const [id, name, city] = valuesOf(index);
  return id + name.padEnd(10) + city.padEnd(6);
}
export const people = (count: number) => times(count, (index) => valuesOf(index).join("|"));

/** Nine bytes, the last three packed. */
export const PAYMENT = "05 NAME PIC X(6). 05 AMOUNT PIC S9(3)V99 COMP-3.";
