import { CSV, rowOf } from "../codec/output/dialects.js";

/** Rows that a spreadsheet can open safely. */
export function csvRows(rows: readonly (readonly unknown[])[]): Buffer {
  return Buffer.from(rows.map((row) => rowOf(CSV, row)).join(""));
}
