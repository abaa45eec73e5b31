/** How a submission leaves. Each way has one step that sends, and a way to learn afterwards whether it happened. */
import { UsageError } from "../errors.js";

export interface Attempt {
  /** Tells the submission from every other, of any journal. */
  readonly name: string;
  /** Tells this try from the others at the same submission. */
  readonly token: string;
  /** What `prepare` said, once it has. */
  readonly via?: string | undefined;
}

/** The other side has no room for this submission, and none of it has gone. Others may still fit. */
export class NoRoomError extends UsageError {
  /** `lasting` is false where room may come by itself, as on a queue that is full. */
  constructor(
    message: string,
    readonly lasting: boolean,
  ) {
    super(message);
  }
}

export interface Transport {
  /** Gets everything ready. DTC can see none of it. Where there are several ways, it says which was reached. */
  prepare(attempt: Attempt, pieces: Iterable<Buffer>): Promise<string | void>;
  /** Sends it all, or none of it. */
  commit(attempt: Attempt): Promise<void>;
  /** Whether an interrupted `commit` happened. After "unsent" it never can. */
  outcome(attempt: Attempt): Promise<"sent" | "unsent" | "unknown">;
  /** Removes what `outcome` would have gone by, once the journal knows. */
  tidy(attempt: Attempt): Promise<void>;
  /** Which of these, by their attempts' names, still lie where they were put. Only files have to be collected. */
  uncollected?(names: readonly string[]): Promise<string[]>;
  close(): Promise<void>;
}
