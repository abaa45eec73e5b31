import type { Place } from "../errors.js";
import { Cursor } from "./cursor.js";
import type { Window } from "./framing.js";
import { SAMPLE_BYTES } from "./limits.js";
import { narrowIfUtf8 } from "./narrow.js";
import type { TapeLabel } from "./tape/labels.js";

/** The next stretch of a data set, looked at without being consumed. */
export interface Sample {
  readonly bytes: Buffer;
  /** The same bytes as tape blocks. */
  readonly blocks?: readonly Buffer[];
  /** Nothing follows. */
  readonly complete: boolean;
}

/** A disk file, a member of an archive, or one file on a tape. */
export interface DataSet {
  /** From 1, labels not counted. */
  readonly number: number;
  /** What a tape's labels say of the records. A wrapper that knows their lengths says it in the same way. */
  readonly label: TapeLabel | undefined;
  /** Tape blocks read so far. A disk file has none. */
  readonly blockCount: number | undefined;
  readonly window: Window;
  /** Where reading has got to, for an error message. */
  readonly place: Place;
  consume(count: number): void;
  /** Makes the window longer, or moves it to the next tape block. */
  advance(): Promise<void>;
  /** Advances if that needs no waiting, and says whether it did. */
  advanceInHand?(): boolean;
  sample(): Promise<Sample>;
  /** From here on, reads UTF-8 as one byte for each character. `known` skips the test of whether it is UTF-8. */
  narrow?(known: boolean, onUtf8?: () => void): void;
}

export class DiskDataSet implements DataSet {
  readonly blockCount = undefined;
  #narrowed = false;

  constructor(
    private cursor: Cursor,
    readonly number: number = 1,
    readonly place: Place = {},
    readonly label: TapeLabel | undefined = undefined,
  ) {}

  get window(): Window {
    const { bytes, offset, ended } = this.cursor;
    return { bytes, offset, edge: ended ? "end" : "open" };
  }

  consume(count: number): void {
    this.cursor.consume(count);
  }

  async advance(): Promise<void> {
    // Asking for half as much again keeps the copying linear when a long record comes in small chunks.
    await this.cursor.fill(Math.floor(this.cursor.bytes.length * 1.5) + 1);
  }

  async sample(): Promise<Sample> {
    if (this.cursor.bytes.length <= SAMPLE_BYTES) await this.cursor.fill(SAMPLE_BYTES * 2);
    const { bytes } = this.cursor;
    return { bytes: bytes.subarray(0, SAMPLE_BYTES), complete: bytes.length <= SAMPLE_BYTES };
  }

  narrow(known: boolean, onUtf8?: () => void): void {
    if (!this.#narrowed) this.cursor = new Cursor(narrowIfUtf8(this.cursor, known, onUtf8), this.cursor.offset);
    this.#narrowed = true;
  }
}
