import type { DataError } from "../errors.js";

/** A reason's first sentence says what was found. Those after it guess at the cause. */
export function factOf({ reason }: DataError): string {
  return reason.split(/\.(?: |$)|, so /)[0]!;
}
