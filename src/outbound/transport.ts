/** How a submission leaves. Each way has one step that sends, and a way to learn afterwards whether it happened. */

export interface Attempt {
  /** Tells the submission from every other, of any journal. */
  readonly name: string;
  /** Tells this try from the others at the same submission. */
  readonly token: string;
}

export interface Transport {
  /** Gets everything ready. DTC can see none of it. */
  prepare(attempt: Attempt, pieces: Iterable<Buffer>): Promise<void>;
  /** Sends it all, or none of it. */
  commit(attempt: Attempt): Promise<void>;
  /** Whether an interrupted `commit` happened. After "unsent" it never can. */
  outcome(attempt: Attempt): Promise<"sent" | "unsent" | "unknown">;
  /** Removes what `outcome` would have gone by, once the journal knows. */
  tidy(attempt: Attempt): Promise<void>;
  close(): Promise<void>;
}
