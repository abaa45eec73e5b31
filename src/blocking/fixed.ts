import { DataError } from "../errors.js";
import type { Deblocker, Emit, FixedFraming, Window } from "./framing.js";

/** What editors and transfer tools leave after the last record: a line end, a DOS end-of-file mark, or both. */
export function isLitter(bytes: Buffer, start: number): boolean {
  return bytes.length - start <= 8 && /^((0d)?0a)*(1a)?$/.test(bytes.toString("hex", start));
}

export class FixedDeblocker implements Deblocker {
  constructor(private readonly framing: FixedFraming) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const { lrecl, cause } = this.framing;
    let at = 0;
    while (at + lrecl <= bytes.length) {
      const more = emit(bytes, at, at + lrecl, offset + at);
      at += lrecl;
      if (!more) return at;
    }
    if (edge === "open" || at === bytes.length) return at;
    if (edge === "end" && isLitter(bytes, at)) return bytes.length;
    const what = edge === "block" ? "block" : "file";
    const usual = `${edge === "block" ? "The tape is damaged" : "It was cut short"}, or its records have another length.`;
    const reason = `the ${what} ends ${bytes.length - at} bytes into a record of ${lrecl}. ${(edge === "end" && cause?.()) || usual}`;
    throw new DataError(reason, { offset: offset + at });
  }
}

export class UndefinedDeblocker implements Deblocker {
  read({ bytes, offset }: Window, emit: Emit): number {
    if (bytes.length > 0) emit(bytes, 0, bytes.length, offset);
    return bytes.length;
  }
}
