/** The parts of a message's text. Each gives lines, and none if it has nothing to say. */
import { str } from "../catalog/input/edits.js";
import type { Values } from "../codec/layout.js";

export type Lines = readonly string[];

export function sequence(name: string, ...parts: Lines[]): Lines {
  const lines = parts.flat();
  return lines.length > 0 ? [`:16R:${name}`, ...lines, `:16S:${name}`] : [];
}

/** Makes a field's line, if the field has a value. */
export function linesOf(values: Values): (field: string, start: string, rest?: string) => Lines {
  return (field, start, rest = str(values[field])) => (str(values[field]) ? [start + rest] : []);
}

/** One spelling for each value: with a decimal comma, and no needless zeros beyond `places`. */
export function withComma(decimal: string, places: number = 0): string {
  const [whole = "", fraction = ""] = decimal.split(".");
  return `${whole.replace(/^-?0*/, "") || "0"},${fraction.replace(/0+$/, "").padEnd(places, "0")}`;
}

/** A message under the input header. */
export function inputMessage(type: string, sender: string, recipient: string, key: string, body: Lines[]): string {
  const basic = `{1:F01${sender.padEnd(8)}X   0000000000}`;
  const application = `{2:I${type}${recipient.padEnd(8)}X   N2}`;
  const user = `{3:{113:0301}{108:${key.padEnd(16)}}}`;
  return [`${basic}${application}${user}{4:`, ...body.flat(), "-}"].join("\r\n");
}
