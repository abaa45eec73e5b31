/** Proves a CF2DAR transmission or acknowledgement whole. A transmission's control records, the password among them, are not data. */
import { fromUnits, str, units } from "../catalog/input/edits.js";
import type { Decoder } from "../codec/decode.js";
import { DataError } from "../errors.js";
import type { Checker } from "./assemble.js";

export class Cf2darFile implements Checker {
  #last: string | undefined;
  #count = 0;
  #amount = 0n;

  constructor(
    private readonly decoder: Decoder,
    private readonly isAnswer: boolean,
    private readonly whole: boolean,
  ) {}

  check(record: Buffer): Buffer | undefined {
    if (this.whole) return record;
    const decoded = this.decoder.decode(record);
    const [before, type] = [this.#last, decoded.type];
    this.#last = type;
    if (this.isAnswer) {
      if ((type === "control" || type === "error") && before !== undefined && !isEnd(before))
        throw new DataError("an acknowledgement starts before the one before it has ended. Fetch the file again.");
      // A line that is cut short gets its spaces back, so only its total shows that it is not whole.
      if (type === "audit" && decoded.problems) this.#last = "cut";
      return record;
    }
    if (type === "security" || type === "header") return undefined;
    const fields = "fields" in decoded ? decoded.fields : {};
    if (type !== "trailer") {
      this.#count++;
      this.#amount += units(fields.paymentAmount);
      return record;
    }
    const [stated, found] = [
      `${Number(fields.recordCount)} payments of ${str(fields.totalAmount)}`,
      `${this.#count} payments of ${fromUnits(this.#amount, 2)}`,
    ];
    if (stated !== found) throw new DataError(`the trailer counts ${stated} in all, and there are ${found}.`);
    [this.#count, this.#amount] = [0, 0n];
    return undefined;
  }

  unfinished(): string | undefined {
    return this.#last === undefined || isEnd(this.#last)
      ? undefined
      : `there is no ${this.#last === "cut" ? "whole " : ""}${this.isAnswer ? "audit record" : "trailer"} at the end`;
  }
}

function isEnd(type: string): boolean {
  return type === "audit" || type === "error" || type === "trailer";
}
