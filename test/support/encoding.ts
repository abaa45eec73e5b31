import { InputError, decodeStream, encode } from "../../src/index.js";
import { encoderFor } from "../../src/outbound/encode.js";
import { inputFunction } from "../../src/outbound/functions.js";
import { readInputFile } from "../../src/outbound/read-input.js";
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
