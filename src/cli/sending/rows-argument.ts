import type { Rows } from "../../outbound/build.js";
import { readInputFile } from "../../outbound/read/input.js";
import { rowsOfFile } from "../../service/sending/rows.js";
import { STANDARD_INPUT } from "../read-argument.js";

/** The CSV, workbook or JSON Lines that a command's argument names. */
export function rowsOf(path: string): Rows {
  if (path === "-")
    return { name: STANDARD_INPUT, addTo: (batch) => readInputFile(process.stdin, STANDARD_INPUT, batch) };
  return rowsOfFile(path);
}
