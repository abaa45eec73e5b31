/** IBM standard tape labels: 80-byte EBCDIC blocks before and after each data set. */
import { defaultEbcdic } from "../../codec/code-page.js";
import { DataError } from "../../errors.js";
import type { Recfm } from "../framing.js";

export const LABEL_BYTES = 80;

export interface TapeLabel {
  readonly name: string;
  /** These three come from HDR2, which a tape may lack. */
  readonly recfm?: Recfm;
  readonly lrecl?: number;
  readonly blockSize?: number;
}

/** A label's text, or undefined for a block that is no label. */
export function labelText(block: Buffer): string | undefined {
  if (block.length !== LABEL_BYTES) return undefined;
  const text = defaultEbcdic().decode(block);
  return /^(VOL|UVL|HDR|UHL|EOF|EOV|UTL)/.test(text) ? text : undefined;
}

function find(labels: readonly string[], id: string): string | undefined {
  return labels.find((label) => label.startsWith(id));
}

function numberAt(label: string, position: number, length: number): number {
  const digits = label.slice(position - 1, position - 1 + length).trim();
  if (!/^\d*$/.test(digits))
    throw new DataError(`the ${label.slice(0, 4)} label has no number at position ${position}.`);
  return Number(digits);
}

export function parseHeaderLabels(labels: readonly string[]): TapeLabel {
  const [first, second] = [find(labels, "HDR1"), find(labels, "HDR2")];
  if (first === undefined) throw new DataError("the data set has no HDR1 label, so the tape is damaged.");
  const name = first.slice(4, 21).trim();
  if (second === undefined) return { name };
  const attribute = second.charAt(38);
  const blocked = attribute === "B" || attribute === "R";
  const spanned = attribute === "S" || attribute === "R";
  const recfms: Record<string, Recfm> = {
    F: blocked ? "FB" : "F",
    V: `V${blocked ? "B" : ""}${spanned ? "S" : ""}`,
    U: "U",
  };
  const recfm = recfms[second.charAt(4)];
  if (!recfm) throw new DataError("the HDR2 label's record format is none of F, V and U.");
  // A block size over 32,760 has a field of its own.
  const blockSize = numberAt(second, 6, 5) || numberAt(second, 71, 10);
  return { name, recfm, lrecl: numberAt(second, 11, 5), blockSize };
}

export function checkTrailerLabels(labels: readonly string[], header: TapeLabel, blocksRead: number): void {
  if (find(labels, "EOV1")) {
    throw new DataError("the data set goes on in another volume (EOV1). Copy it onto one tape image first.");
  }
  const label = find(labels, "EOF1");
  if (label === undefined) throw new DataError("the data set has no EOF1 label, so the tape was cut short.");
  if (label.slice(4, 21).trim() !== header.name)
    throw new DataError("the EOF1 label names another data set than HDR1.");
  const millions = numberAt(label, 77, 4);
  const written = millions * 1e6 + numberAt(label, 55, 6);
  if (written !== (millions > 0 ? blocksRead : blocksRead % 1e6)) {
    throw new DataError(
      `the EOF1 label counts ${written} blocks, and the data set has ${blocksRead}. Copy the tape again.`,
    );
  }
}

function labelBlock(...parts: (readonly [position: number, text: string])[]): Buffer {
  const text = parts.reduce((line, [position, part]) => line.padEnd(position - 1) + part, "");
  return defaultEbcdic().encode(text.padEnd(LABEL_BYTES));
}

export function volumeLabel(serial: string): Buffer {
  return labelBlock([1, "VOL1"], [5, serial]);
}

/** The pair of labels before a data set (`HDR`, with no blocks) or after it (`EOF`). */
export function dataSetLabels(
  id: "HDR" | "EOF",
  { name, recfm, lrecl, blockSize }: Required<TapeLabel>,
  { serial, number, blocks }: { serial: string; number: number; blocks: number },
): Buffer[] {
  const digits = (value: number, length: number): string => String(value).padStart(length, "0");
  const large = blockSize > 32760;
  const attribute = { F: " ", FB: "B", V: " ", VB: "B", VS: "S", VBS: "R", U: " ", lines: " ", cards: "B" }[recfm];
  return [
    labelBlock(
      [1, `${id}1`],
      [5, name.slice(-17)],
      [22, serial],
      [28, `0001${digits(number, 4)}`],
      [42, ` 00000 000000${digits(blocks % 1e6, 6)}DTCLINK`],
      [77, blocks >= 1e6 ? digits(Math.floor(blocks / 1e6), 4) : ""],
    ),
    labelBlock(
      [1, `${id}2${recfm === "cards" ? "F" : recfm.charAt(0)}${digits(large ? 0 : blockSize, 5)}${digits(lrecl, 5)}40`],
      [39, attribute],
      [71, large ? digits(blockSize, 10) : ""],
    ),
  ];
}
