/** What is worth saying of a copybook's file, though its records are delivered. Each is said once for a file. */
import type { RecordBatch } from "../codec/batch.js";
import { recordAt, startOf } from "../codec/batch.js";
import type { Decoder } from "../codec/decode.js";
import { ChoiceTally, neverChosen } from "../codec/unchosen.js";
import { betterForm } from "../copybook/rivals.js";

const RECORDS_JUDGED = 50;
const NAMES_SHOWN = 8;

export class Doubts {
  readonly #tally: ChoiceTally;
  #hasRecords = false;

  constructor(
    private readonly decoder: Decoder,
    private readonly warn: (message: string) => void,
  ) {
    this.#tally = new ChoiceTally(decoder);
  }

  add(batch: RecordBatch): void {
    const { layout, page } = this.decoder;
    if (!this.#hasRecords) {
      const records = batch.ends.slice(0, RECORDS_JUDGED).map((_, index) => recordAt(batch, index));
      const better = betterForm(layout, page, records);
      if (better) this.warn(better.message);
    }
    this.#hasRecords = true;
    for (let index = 0; index < batch.ends.length && !this.#tally.done; index++)
      this.#tally.add(batch.bytes, startOf(batch, index), batch.ends[index]!);
  }

  finish(): void {
    if (!this.#hasRecords) return;
    const unruled = neverChosen(this.decoder.layout);
    const unmet = this.#tally.unchosen();
    const sentences = [
      unruled.length > 0 &&
        `no rule picks ${listed(unruled)}, so no record is read that way. Give --when FIELD=VALUE:${unruled[0]!} for the records that should be, or --use to settle on one definition.`,
      unmet.length > 0 && `no record meets the rule for ${listed(unmet)}. If some should, check its --when.`,
    ];
    for (const sentence of sentences) if (sentence) this.warn(sentence);
  }
}

function listed(names: readonly string[]): string {
  const more = names.length - NAMES_SHOWN;
  return names.slice(0, NAMES_SHOWN).join(", ") + (more > 0 ? ` or ${more} more` : "");
}
