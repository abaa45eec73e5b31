import type { Range } from "../../mdh/assumptions.js";

export interface PickupOptions {
  readonly range?: Range | undefined;
  readonly restart?: boolean | undefined;
  readonly trace?: ((line: string) => void) | undefined;
  /** A queue is read until the signal fires. This is called after each look at it. */
  readonly follow?: (() => Promise<void>) | undefined;
  /** Asks for a stop at the next safe point. */
  readonly signal?: AbortSignal | undefined;
  /** Called after each commit, with the records stored so far. */
  readonly onStored?: (records: number) => void;
}
