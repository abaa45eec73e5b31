/** A catalog layout as a copybook, in fixed form. What COBOL has no picture for is plain bytes, `PIC X`. */
import type { Field, Fields, NumberField } from "../codec/fields.js";
import { spansOf, valueFields } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import { binaryBytes } from "./dialects.js";
import { LAST_COLUMN } from "./source.js";

const NAME_LENGTH = 30;
const MARGIN = " ".repeat(7);
const CLAUSE_COLUMN = 46;

/** The catalog's keys that IBM's compiler or GnuCOBOL reserves. */
const RESERVED = new Set(
  `ACTION ADDRESS CANCEL CODE COMMON CONDITION CONTROL COPY COUNT CURRENCY CYCLE
   DATA DATE DESTINATION DETAIL ERROR GLOBAL MODE NAME NUMBER
   PASSWORD PRIORITY RECORD REFERENCE SECURITY SEQUENCE SOURCE STATUS TEXT TIME TIMESTAMP TYPE VALUE ZEROS`.split(
    /\s+/,
  ),
);

export function printCopybook({ name, title, records }: Layout): string {
  const heading = `${name}${title ? `: ${title}` : ""}`.match(/\S.{0,62}(?= |$)/g) ?? [];
  const lines = records.flatMap(({ type, length, fields }) => [
    `${MARGIN}01  ${cobolName(`${name}-${type}`)}.`,
    ...itemsOf(fields, length, 1),
  ]);
  return [...heading.map((line) => `      * ${line}`), ...lines, ""].join("\n");
}

function cobolName(key: string): string {
  const name = key
    .replace(/([a-z\d])([A-Z])/g, "$1-$2")
    .toUpperCase()
    .replace(/[^A-Z\d]+/g, "-");
  return (RESERVED.has(name) ? `DTC-${name}` : name).slice(0, NAME_LENGTH).replace(/-$/, "");
}

function itemsOf(fields: Fields, length: number, depth: number): string[] {
  const pieces = valueFields(fields)
    .flatMap(([key, field]) => (spansOf(field).length === 0 ? [] : piecesOf(key, field)))
    .sort((a, b) => a.start - b.start);
  const lines: string[] = [];
  let at = 0;
  const skipTo = (start: number): void => {
    if (start > at) lines.push(...entry(depth, "FILLER", `PIC X(${start - at})`));
  };
  for (const { key, start, end, clauses, inside } of pieces) {
    skipTo(start);
    lines.push(...entry(depth, cobolName(key), clauses));
    if (inside) lines.push(...itemsOf(inside.fields, inside.length, depth + 1));
    at = end;
  }
  skipTo(length);
  return lines;
}

interface Piece {
  readonly key: string;
  readonly start: number;
  readonly end: number;
  readonly clauses: string;
  readonly inside?: { readonly fields: Fields; readonly length: number };
}

function piecesOf(key: string, field: Field): Piece[] {
  const [[start, end], sign] = spansOf(field) as [[number, number], [number, number]?];
  const bytes = { key, start, end, clauses: `PIC X(${field.length})` };
  if (field.kind === "repeat") {
    const inside = { fields: field.fields, length: field.length / field.times };
    return [{ ...bytes, clauses: `OCCURS ${field.times}`, inside }];
  }
  if (field.kind === "flags" && field.usage === "packed") return [{ ...bytes, clauses: "PIC S9(3) COMP-3" }];
  if (field.kind !== "decimal" && field.kind !== "count") return [bytes];
  if (!sign) return [{ ...bytes, clauses: numberClauses(field) ?? bytes.clauses }];
  if (sign[0] !== end && sign[1] !== start) {
    const apart = { key: `${key}Sign`, start: sign[0], end: sign[1], clauses: "PIC X(1)" };
    return [{ ...bytes, clauses: pictureOf(field.length, { ...field, signed: false }) }, apart];
  }
  const clauses = `${pictureOf(field.length, field)} ${sign[0] === end ? "TRAILING" : "LEADING"} SEPARATE`;
  return [{ key, start: Math.min(start, sign[0]), end: Math.max(end, sign[1]), clauses }];
}

function numberClauses(field: NumberField): string | undefined {
  const { usage, length, signLeading } = field;
  if (usage === "zoned") return pictureOf(length, field) + (signLeading ? " SIGN LEADING" : "");
  if (usage === "packed") return `${pictureOf(length * 2 - 1, field)} COMP-3`;
  const digits = [4, 9, 18].find((each) => binaryBytes(each) === length);
  return usage === "binary" && digits ? `${pictureOf(digits, field)} COMP` : undefined;
}

function pictureOf(digits: number, { scale, signed }: NumberField): string {
  const run = (symbol: string, count: number): string => (count > 0 ? `${symbol}(${count})` : "");
  const fraction = scale > 0 ? `V${run("P", scale - digits)}${run("9", Math.min(scale, digits))}` : run("P", -scale);
  return `PIC ${signed ? "S" : ""}${run("9", digits - Math.max(0, scale))}${fraction}`;
}

function entry(depth: number, name: string, clauses: string): string[] {
  const start = `${MARGIN}${"    ".repeat(depth)}${String(depth * 5).padStart(2, "0")}  ${name}`;
  const line = `${start.padEnd(CLAUSE_COLUMN - 1)} ${clauses}.`;
  return line.length <= LAST_COLUMN ? [line] : [start, `${clauses}.`.padStart(LAST_COLUMN)];
}
