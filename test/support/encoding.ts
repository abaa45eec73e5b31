import { Calendar } from "../../src/catalog/calendar.js";
import { codePage } from "../../src/codec/code-page.js";
import { InputError, decodeStream, encode } from "../../src/index.js";
import { build } from "../../src/outbound/build.js";
import { encoderFor } from "../../src/outbound/encode.js";
import { inputFunction } from "../../src/outbound/functions.js";
import { readInputFile } from "../../src/outbound/read/input.js";
import { collect } from "./bytes.js";

export const OPTIONS = {
  mode: "test",
  signon: "0161",
  addressee: "00000161",
  date: "2026-12-21",
  transmissionId: 7,
  password: "SECRET",
} as const;

export const FLAGS = "--mode test --signon 0161 --addressee 00000161 --date 2026-12-21 --transmission-id 7".split(" ");
export const env = { DTCLINK_CF2_PASSWORD: "SECRET" };

export const encoded = (name, records, options = {}) => encode(name, records, { ...OPTIONS, ...options });
export const decoded = (bytes: Buffer, options = {}) => collect(decodeStream([bytes], options));

export async function encodedFile(name: string, content: string | Buffer, options = {}) {
  const encoder = encoderFor(inputFunction(name), { ...OPTIONS, ...options });
  await readInputFile([Buffer.from(content)], "input", encoder.batch);
  return Buffer.concat([...encoder.finish()]);
}

export async function faultsOf(work: () => unknown) {
  try {
    await work();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.faults;
    throw error;
  }
}

/** Numbered cards: 74 characters of data, and six digits. */
export const cardsOf = (records: string[]) =>
  records
    .flatMap((record) => record.match(/.{1,74}/g))
    .map((data, index) => data.padEnd(74) + String(index + 1).padStart(6, "0"));

/** What `submit` is given, from a file or from records. */
export function checked(name: string, content: string | Buffer | object[], options = {}) {
  const file = Array.isArray(content) ? content.map((each) => JSON.stringify(each)).join("\n") : content;
  const rows = { name: "input", addTo: (batch) => readInputFile([Buffer.from(file)], "input", batch) };
  return build(
    inputFunction(name),
    rows,
    { ...OPTIONS, ...options },
    { calendar: new Calendar(), page: codePage("ascii") },
  );
}

export const linesOf = ({ built }) => built.records.map((bytes) => bytes.toString());

/** Records as a CSV, with a repeating group as a cell of JSON. */
export function csvOf(records, delimiter = ",") {
  const names = [...new Set<string>(records.flatMap(({ fields }) => Object.keys(fields)))];
  const cell = (value = "") => `"${(typeof value === "string" ? value : JSON.stringify(value)).replaceAll('"', '""')}"`;
  const rows = records.map(({ type, fields }) => [type, ...names.map((name) => cell(fields[name]))]);
  return [["type", ...names], ...rows].map((cells) => `${cells.join(delimiter)}\n`).join("");
}
