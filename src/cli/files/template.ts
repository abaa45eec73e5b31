import type { NamedLayout } from "../../catalog/index.js";
import { isDerived, valueFields } from "../../codec/fields.js";
import { inputFunction } from "../../outbound/functions.js";
import { csvRows } from "../csv.js";

/** The header row of a CSV that `encode` takes. */
export function csvTemplate({ name }: NamedLayout): Buffer {
  const { dtc, types } = inputFunction(name);
  const columns = dtc.records
    .filter(({ type }) => types.includes(type))
    .flatMap(({ fields, inputLength = Infinity }) =>
      valueFields(fields).flatMap(([key, field]) => {
        if (isDerived(field) || "is" in field || key === "feedback" || field.position > inputLength) return [];
        return field.kind === "repeat" ? valueFields(field.fields).map(([inner]) => `${key}[0].${inner}`) : [key];
      }),
    );
  return csvRows([[...(types.length > 1 ? ["type"] : []), ...new Set(columns)]]);
}
