import type { Dialect, Sql } from "../database.js";

/** What the config says of a source. Format 1 did not keep it. */
export interface SourceFacts {
  readonly name: string;
  readonly testRegion: boolean;
  readonly signon?: string | undefined;
}

/** Takes a journal from the format before to its own, in the caller's transaction. */
export type Step = (sql: Sql, dialect: Dialect, sources: readonly SourceFacts[]) => Promise<void>;
