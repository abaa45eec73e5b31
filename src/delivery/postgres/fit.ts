/**
 * Whether a column that is there already can be trusted with a field. PostgreSQL refuses a value that is too large,
 * but it rounds places away and drops leading zeros without a word.
 */
import type { SqlColumn } from "./tables.js";
import { quoted } from "./tables.js";

export interface FoundType {
  /** As `pg_type` names it. A domain is given as the type beneath it. */
  readonly base: string;
  readonly isEnum: boolean;
  /** What stands in the type's brackets, as PostgreSQL packs it, or -1. */
  readonly modifier: number;
}

const INTEGERS = ["int2", "int4", "int8"];
const NUMBERS = [...INTEGERS, "numeric", "float4", "float8", "money"];
const MOMENTS = ["date", "timestamp", "timestamptz"];

/** The places that a `numeric` keeps. They are 11 bits with a sign, after an offset of 4. */
function scaleOf(modifier: number): number {
  return modifier < 0 ? Infinity : (((modifier - 4) & 0x7ff) ^ 0x400) - 0x400;
}

export function fits({ name, type }: SqlColumn, { base, isEnum, modifier }: FoundType): boolean {
  if (base === "text" || (base === "varchar" && modifier < 0)) return true;
  // These cut spaces from a value's end to make it fit, and only an unknown record's text has any there.
  if (base === "varchar" || base === "bpchar") return !(name === "text" && type.kind === "text" && !type.length);
  const keeps = (scale: number): boolean =>
    base === "numeric" ? scaleOf(modifier) >= scale : scale === 0 && INTEGERS.includes(base);
  switch (type.kind) {
    case "text":
      return isEnum;
    case "decimal":
      return keeps(type.scale);
    case "integer":
      return keeps(0);
    case "freeDecimal":
      return keeps(Infinity);
    case "float":
      return base === "float8" || keeps(Infinity);
    case "boolean":
      return base === "bool";
    case "date":
    case "time":
      return base === type.kind;
    case "timestamp":
      return base === "timestamptz" && (modifier < 0 || modifier >= 3);
    case "json":
      return base === "jsonb" || base === "json";
  }
}

/** The clause of ALTER TABLE that makes a column fit, whatever its rows hold. */
export function retyping({ name, type: { kind } }: SqlColumn, { base }: FoundType): string {
  const column = quoted(name);
  if (kind === "json") return `ALTER ${column} TYPE jsonb USING to_jsonb(${column})`;
  let wide = "text";
  // With a precision and a scale, the change itself could round the rows that are there.
  if (["decimal", "freeDecimal", "integer", "float"].includes(kind) && NUMBERS.includes(base)) wide = "numeric";
  else if (kind === "date" && MOMENTS.includes(base)) wide = "date";
  else if (kind === "timestamp" && MOMENTS.includes(base)) wide = "timestamptz";
  return `ALTER ${column} TYPE ${wide} USING ${column}::${wide}`;
}
