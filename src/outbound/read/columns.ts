/** A CSV's column names, such as `Payable Date`, `holder.name` or `commodities[0].value`, as places in a record. */
import type { Field, Fields } from "../../codec/fields.js";
import { parseExactly } from "./exact-json.js";
import { keyed } from "./values.js";
import type { NumberCell } from "./workbook/number-cell.js";

const MAX_ENTRIES = 1000;

export interface Column {
  readonly path: readonly (string | number)[];
  /** Undefined for a key that stands beside the fields. */
  readonly field: Field | undefined;
}

export const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}[\].]/gu, "");

export function columnOf(name: string, others: readonly string[], fields: Fields): Column | undefined {
  const wanted = plain(name).replace(/^fields\./, "");
  const other = others.find((key) => plain(key) === wanted);
  return (
    resolve(wanted.split(/\.|(?=\[)/), { kind: "group", position: 1, length: 0, fields }, []) ??
    (other === undefined ? undefined : { path: [other], field: undefined })
  );
}

function resolve([step, ...rest]: readonly string[], field: Field, path: Column["path"]): Column | undefined {
  if (step === undefined) return { path, field };
  if (field.kind === "repeat" || field.kind === "table") {
    const index = Number(/^\[(\d+)\]$/.exec(step)?.[1]);
    const entry: Field = field.kind === "table" ? field.entry : { ...field, kind: "group" };
    return index < MAX_ENTRIES ? resolve(rest, entry, [...path, index]) : undefined;
  }
  const member = field.kind === "group" ? [...keyed(field.fields)].find(([key]) => plain(key) === step) : undefined;
  return member && resolve(rest, member[1], [...path, member[0]]);
}

type Holder = Record<string | number, unknown>;

/** Returns false if another column has taken the place. */
export function place(record: Holder, { path, field }: Column, cell: string | NumberCell): boolean {
  let holder = record;
  for (const [at, step] of path.slice(0, -1).entries()) {
    if (!Object.hasOwn(holder, step)) holder[step] = typeof path[at + 1] === "number" ? [] : {};
    if (typeof holder[step] !== "object" || holder[step] === null) return false;
    holder = holder[step] as Holder;
  }
  if (Object.hasOwn(holder, path.at(-1)!)) return false;
  holder[path.at(-1)!] = typeof cell === "string" ? valueOf(cell, field) : field ? cell : cell.shown;
  return true;
}

function valueOf(cell: string, field: Field | undefined): unknown {
  try {
    return /^[[{]/.test(cell) && !["text", "id", "code"].includes(field?.kind ?? "") ? parseExactly(cell) : cell;
  } catch {
    return cell;
  }
}
