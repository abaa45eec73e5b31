/** MT messages as plain data for people and programs to read, in the shape that layouts have. */
import type { KeyDescription, LayoutDescription } from "../catalog/describe.js";
import type { DtcFunction } from "../catalog/function.js";
import { DELIVER_ORDERS } from "./deliver-order/layout.js";
import type { Keys, MtOutput } from "./keys.js";
import { MT530 } from "./mt530/layout.js";

/** The messages that DTC takes. Their positions only say how long each value may be. */
export const MT_INPUT: readonly DtcFunction[] = [MT530, ...Object.values(DELIVER_ORDERS)];

/** A key inside another is named by its path, like `reasons[].code`. */
function describeKeys(all: Keys, prefix: string = ""): KeyDescription[] {
  return Object.entries(all).flatMap(([name, { keys = {}, ...key }]) => [
    { name: prefix + name, ...key },
    ...describeKeys(keys, `${prefix}${name}${key.kind === "list" ? "[]" : ""}.`),
  ]);
}

export function describeMt({ name, type, title, guide, keys }: MtOutput): LayoutDescription {
  const noBytes = { role: undefined, length: 0, inputLength: undefined, fields: [], derived: [], filler: [] };
  const records = [{ type, ...noBytes, keys: describeKeys(keys) }];
  return { name, title, guide, errorCodes: undefined, otherNames: [], records };
}
