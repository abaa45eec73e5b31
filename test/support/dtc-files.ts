import { requireLayout } from "../../src/catalog/index.js";
import type { SampleOptions } from "../../src/simulator/sample/files.js";
import { sampleFile } from "../../src/simulator/sample/files.js";
import { bigEndian, ebcdic, join, row } from "./bytes.js";

export function sample(name: string, options: Partial<SampleOptions> = {}) {
  return Buffer.concat([
    ...sampleFile(requireLayout(name), { form: "ndm", count: 12, seed: 1, day: "2026-12-18", ...options }),
  ]);
}

const digits = (value: number, length: number) => String(value).padStart(length, "0");

/** Headers and records spelled out from the guides' tables. */
export function ccfHeader(name: string, size: number, blocks: number, records: number, length = size) {
  const head = join(
    ebcdic(`${name}${name}12/17/2612/17/2618:04:31`),
    bigEndian(size, 2),
    bigEndian(blocks, 4),
    bigEndian(records, 4),
  );
  return join(head, ebcdic("", length - head.length));
}

export function control(id: string, name: string, size: number, records: number, cards = 1, sequence = "") {
  const line = `${id}0161${name}${name}12/17/2612/17/2618:04:31${digits(size, 4)}${digits(records, 8)}${digits(cards, 4)}`;
  return sequence ? line.padEnd(74) + sequence : line;
}

export function dwap(quantity: number, more: Record<number, string> = {}) {
  return row(250, {
    1: "SIGNON",
    11: "00000161",
    29: "D",
    30: "000378331000",
    42: digits(quantity, 9),
    51: "50000",
    203: "0001250",
    210: "0000000",
    217: "S",
    ...more,
  });
}

export function ocmopa(quantity: number) {
  return `0042037833100${digits(quantity, 12)}}594918104${digits(quantity, 12)}{01610000004225000${digits(quantity, 5)}`;
}
