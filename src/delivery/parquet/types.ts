/** How each type of column is stored in Parquet. Its LogicalTypes.md has writers give both a logical and a converted type. */
import type { SchemaElement } from "hyparquet-writer";
import type { TableColumn } from "../tables/schema.js";

export type Stored = number | bigint | boolean;

export interface Storage {
  readonly element: SchemaElement & Required<Pick<SchemaElement, "type">>;
  /** From a value as a delivered record spells it. Text has none, since it is stored as it is. */
  readonly parse?: (text: string) => Stored;
}

/** DuckDB reads a wider decimal as a float, and Spark refuses it. */
const MAX_PRECISION = 38;
const DAY_MS = 86_400_000;
const INSTANT = { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" } as const;

export function storageOf({ name, type }: TableColumn): Storage {
  const stored = (element: Omit<Storage["element"], "name">, parse?: Storage["parse"]): Storage => ({
    element: { name, repetition_type: "OPTIONAL", ...element },
    parse,
  });
  switch (type.kind) {
    case "boolean":
      return stored({ type: "BOOLEAN" }, (text) => text === "true");
    case "integer":
      return stored({ type: "INT64" }, BigInt);
    case "float":
      return stored({ type: "DOUBLE" }, Number);
    case "date":
      return stored(
        { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
        (text) => Date.parse(text) / DAY_MS,
      );
    case "timestamp":
      return stored({ type: "INT64", converted_type: "TIMESTAMP_MILLIS", logical_type: INSTANT }, (text) =>
        BigInt(Date.parse(text)),
      );
    case "json":
      return stored({ type: "BYTE_ARRAY", converted_type: "JSON", logical_type: { type: "JSON" } });
    case "decimal": {
      const { precision, scale } = type;
      if (precision > MAX_PRECISION) break;
      const room =
        precision <= 18 ? ({ type: "INT64" } as const) : ({ type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 } as const);
      const logical_type = { type: "DECIMAL", precision, scale } as const;
      return stored(
        { ...room, converted_type: "DECIMAL", logical_type, precision, scale },
        unscaler(name, precision, scale),
      );
    }
    // Spark 3 cannot open a file that has a TIME column.
    case "time":
    case "freeDecimal":
    case "text":
  }
  return stored({ type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } });
}

/** Parquet would store a value that does not fit as another, and say nothing. */
function unscaler(name: string, precision: number, scale: number): (text: string) => bigint {
  const most = 10n ** BigInt(precision) - 1n;
  const least = -most;
  return (text) => {
    const point = text.indexOf(".");
    const places = point < 0 ? 0 : text.length - point - 1;
    const digits = point < 0 ? text : text.slice(0, point) + text.slice(point + 1);
    const value = BigInt(places < scale ? digits + "0".repeat(scale - places) : digits);
    if (places > scale || value > most || value < least)
      throw new RangeError(`A value of ${name} does not fit DECIMAL(${precision}, ${scale}).`);
    return value;
  };
}
