import type { InputFunction } from "../../catalog/input/edits.js";
import type { Usage } from "../../catalog/input/usage.js";
import { usageOf } from "../../catalog/input/usage.js";
import type { Field } from "../../codec/fields.js";
import { isDerived, valueFields } from "../../codec/fields.js";
import { inputFunction } from "../../outbound/functions.js";
import { csvRows } from "../csv.js";
import { writeOutput } from "../output.js";
import { say } from "../terminal.js";

interface Use {
  readonly column: string;
  readonly type: string;
  readonly input: Usage["input"];
}

const SHOWN = ["required", "sometimes required", "filled in"] as const;

/** The header row of a CSV that `encode` takes. Programs read it as names alone, so the notes join it only on request. */
export async function writeTemplate(name: string, withNotes: boolean): Promise<void> {
  const input = inputFunction(name);
  const uses = usesOf(input);
  const columns = [...new Set(uses.map(({ column }) => column))];
  const hasTypes = input.types.length > 1;
  const header = [...(hasTypes ? ["type"] : []), ...columns];
  const notes = [
    ...(hasTypes ? [`(${input.typeIsOptional ? "optional" : "required"}: ${input.types.join(" or ")})`] : []),
    ...columns.map((column) =>
      noteOf(
        uses.filter((use) => use.column === column),
        hasTypes,
      ),
    ),
  ];
  await writeOutput([csvRows(withNotes ? [header, notes] : [header])]);
  if (withNotes) return;
  for (const type of input.types)
    for (const kind of SHOWN) {
      const named = uses.flatMap((use) => (use.type === type && use.input === kind ? [use.column] : []));
      if (named.length > 0) say(`${type}, ${kind}: ${named.join(", ")}.`);
    }
  say("The other columns are optional. --notes says all this in a second row, which `encode` passes over.");
}

function usesOf(input: InputFunction): Use[] {
  return input.dtc.records
    .filter(({ type }) => input.types.includes(type))
    .flatMap((record) => {
      const use = (column: string, name: string, field: Field): Use => ({
        column,
        type: record.type,
        input: usageOf(input, record, name, field).input,
      });
      return valueFields(record.fields).flatMap(([key, field]) => {
        if (isDerived(field) || "is" in field) return [];
        if (field.kind !== "repeat") return [use(key, key, field)];
        return valueFields(field.fields).map(([name, inner]) => use(`${key}[0].${name}`, name, inner));
      });
    })
    .filter((use) => use.input !== "from DTC");
}

function noteOf(uses: readonly Use[], hasTypes: boolean): string {
  const parts = [...new Set(uses.map(({ input }) => input))].map((kind) => {
    const types = uses.flatMap(({ input, type }) => (input === kind ? [type] : []));
    return hasTypes ? `${kind}: ${types.join(", ")}` : kind;
  });
  return `(${parts.join("; ")})`;
}
