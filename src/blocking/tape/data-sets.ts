/** The data sets on a tape, labelled or not. */
import type { Place } from "../../errors.js";
import { DataError, locate } from "../../errors.js";
import type { DataSet, Sample } from "../data-set.js";
import type { Window } from "../framing.js";
import { SAMPLE_BYTES } from "../limits.js";
import type { TapeLabel } from "./labels.js";
import { LABEL_BYTES, checkTrailerLabels, labelText, parseHeaderLabels } from "./labels.js";
import type { TapeBlock, TapeItem, TapeReader } from "./reader.js";

const MAX_LABELS = 32;
const NOTHING: Buffer = Buffer.alloc(0);

/** `first` is the number of the first data set, and `within` the archive member that the image is, if any. */
export async function* tapeDataSets(tape: TapeReader, first: number, within: Place): AsyncGenerator<DataSet, void> {
  let labelled = false;
  for (let number = first; ; number++) {
    let dataSet: TapeDataSet;
    try {
      // Two marks end a volume, but reading goes on: images get joined, and nothing after them may be lost.
      let item = await tape.next();
      let marks = 0;
      for (; item === "mark"; item = await tape.next()) marks++;
      if (item === "end" && number > first) return;
      if (item === "end") break;
      if (item.bytes.length === LABEL_BYTES && item.bytes.toString("latin1", 0, 4) === "VOL1") {
        throw new DataError("the tape has ANSI labels. Only IBM standard labels, or none, can be read.");
      }
      labelled = labelText(item.bytes)?.startsWith("VOL1") === true || (labelled && marks === 0);
      dataSet = labelled
        ? new TapeDataSet(tape, number, within, parseHeaderLabels(await readLabels(tape, item)), [])
        : new TapeDataSet(tape, number, within, undefined, [item]);
    } catch (error) {
      throw locate(error, { dataSet: number, offset: tape.offset });
    }
    yield dataSet;
    await dataSet.skipRest();
  }
  throw new DataError("the tape is blank: it has tape marks and no data.");
}

async function readLabels(tape: TapeReader, first: TapeItem): Promise<string[]> {
  const labels: string[] = [];
  for (let item = first; item !== "mark"; item = await tape.next()) {
    if (item === "end") throw new DataError("the tape ends where labels are due, so it was cut short. Copy it again.");
    const text = labelText(item.bytes);
    if (text === undefined || labels.push(text) > MAX_LABELS) {
      throw new DataError("data lies where labels are due, so the tape is damaged. Copy it again.");
    }
  }
  return labels;
}

class TapeDataSet implements DataSet {
  window: Window = { bytes: NOTHING, offset: 0, edge: "block" };
  blockCount = 0;
  /** Blocks read ahead for a sample; those before `#next` have been used. */
  #ahead: TapeBlock[];
  #next = 0;
  #blocksRead: number;
  #atMark = false;

  constructor(
    private readonly tape: TapeReader,
    readonly number: number,
    private readonly within: Place,
    readonly label: TapeLabel | undefined,
    first: TapeBlock[],
  ) {
    this.#ahead = first;
    this.#blocksRead = first.length;
  }

  get place(): Place {
    return { ...this.within, dataSet: this.number, ...(this.blockCount > 0 && { block: this.blockCount }) };
  }

  consume(count: number): void {
    const { bytes, offset, edge } = this.window;
    this.window = { bytes: count === bytes.length ? NOTHING : bytes.subarray(count), offset: offset + count, edge };
  }

  async advance(): Promise<void> {
    this.#moveTo(this.#ahead[this.#next] ? this.#ahead[this.#next++] : await this.#read());
  }

  advanceInHand(): boolean {
    if (this.#next < this.#ahead.length || this.#atMark) return false;
    try {
      const block = this.tape.blockInHand();
      if (block) this.#moveTo(this.#counted(block));
      return block !== undefined;
    } catch (error) {
      throw this.#located(error);
    }
  }

  #moveTo(block: TapeBlock | undefined): void {
    const { bytes: left, offset } = this.window;
    if (!block) {
      this.window = { bytes: left, offset, edge: "end" };
      return;
    }
    this.blockCount++;
    this.window =
      left.length > 0
        ? { bytes: Buffer.concat([left, block.bytes]), offset, edge: "block" }
        : { bytes: block.bytes, offset: block.offset, edge: "block" };
  }

  async sample(): Promise<Sample> {
    this.#ahead = this.#ahead.slice(this.#next);
    this.#next = 0;
    let size = this.#ahead.reduce((sum, { bytes }) => sum + bytes.length, 0);
    while (size < SAMPLE_BYTES) {
      const block = await this.#read();
      if (!block) break;
      this.#ahead.push(block);
      size += block.bytes.length + 1;
    }
    const blocks = [this.window, ...this.#ahead].map(({ bytes }) => bytes).filter(({ length }) => length > 0);
    return { bytes: Buffer.concat(blocks), blocks, complete: this.#atMark };
  }

  async skipRest(): Promise<void> {
    while (await this.#read());
  }

  async #read(): Promise<TapeBlock | undefined> {
    if (this.#atMark) return undefined;
    try {
      const item = this.tape.nextInHand() ?? (await this.tape.next());
      if (item === "end")
        throw new DataError("the tape image ends with no tape mark, so it was cut short. Copy it again.");
      if (item === "mark") {
        this.#atMark = true;
        if (this.label)
          checkTrailerLabels(await readLabels(this.tape, await this.tape.next()), this.label, this.#blocksRead);
        return undefined;
      }
      return this.#counted(item);
    } catch (error) {
      throw this.#located(error);
    }
  }

  #counted(block: TapeBlock): TapeBlock {
    const limit = this.label?.blockSize;
    if (limit && block.bytes.length > limit) {
      throw new DataError(`a block of ${block.bytes.length} bytes is over the label's BLKSIZE of ${limit}.`);
    }
    this.#blocksRead++;
    return block;
  }

  #located(error: unknown): unknown {
    return locate(error, { dataSet: this.number, block: this.#blocksRead + 1, offset: this.tape.offset });
  }
}
