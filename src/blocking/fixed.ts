import { DataError } from "../errors.js";
import type { Deblocker, Emit, Window } from "./framing.js";

/** What editors and transfer tools leave after the last record: a line end, a DOS end-of-file mark, or both. */
export function isLitter(bytes: Buffer, start: number): boolean {
  return bytes.length - start <= 8 && /^((0d)?0a)*(1a)?$/.test(bytes.toString("hex", start));
}

export class FixedDeblocker implements Deblocker {
  constructor(private readonly lrecl: number) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const { lrecl } = this;
    let at = 0;
    while (at + lrecl <= bytes.length) {
      const more = emit(bytes, at, at + lrecl, offset + at);
      at += lrecl;
      if (!more) return at;
    }
    if (edge === "open" || at === bytes.length) return at;
    if (edge === "end" && isLitter(bytes, at)) return bytes.length;
    const reason =
      edge === "block"
        ? `the block ends ${bytes.length - at} bytes into a record of ${lrecl}. The tape is damaged, or its records have another length (--lrecl).`
        : `the file ends ${bytes.length - at} bytes into a record of ${lrecl}. It was cut short, or its records have another length (--lrecl). Fetch it again in binary.`;
    throw new DataError(reason, { offset: offset + at });
  }
}

export class UndefinedDeblocker implements Deblocker {
  read({ bytes, offset }: Window, emit: Emit): number {
    if (bytes.length > 0) emit(bytes, 0, bytes.length, offset);
    return bytes.length;
  }
}
