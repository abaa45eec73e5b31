import type { TextField } from "../../../codec/fields.js";
import { text } from "../../../codec/fields.js";
import { SENSITIVE } from "../../function.js";

const LINE_BYTES = 35;
const NUMBERS = [1, 2, 3, 4, 5, 6] as const;

/** Six lines of a name and address, as `name1` to `name6`. */
export function sixLines<Name extends string>(
  name: Name,
  position: number,
): Record<`${Name}${(typeof NUMBERS)[number]}`, TextField> {
  const lines = NUMBERS.map((number) => [
    `${name}${number}`,
    text(position + (number - 1) * LINE_BYTES, LINE_BYTES, SENSITIVE),
  ]);
  return Object.fromEntries(lines) as Record<`${Name}${(typeof NUMBERS)[number]}`, TextField>;
}

export const REGISTRATION_TYPES = { C: "Customer", F: "Firm", B: "For the benefit of", T: "Third party", X: "Bearer" };
