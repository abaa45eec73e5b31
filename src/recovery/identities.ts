/** Which messages have come, kept as runs of sequence numbers so that a block of them costs one row. */
import type { Sql } from "./database.js";
import type { Numbered } from "./messages.js";
import { runsOf } from "./messages.js";

export const DIGEST_BYTES = 8;
/** Bounds the search for the runs that cover a range. */
const LONGEST_RUN = 256;

export interface Run {
  readonly first: number;
  readonly last: number;
  readonly digests: Buffer;
}

export function runsCovering(sql: Sql, stream: string, first: number, last: number): Promise<Run[]> {
  return sql.query<Run>(
    "SELECT first, last, digests FROM identities WHERE stream = ? AND last >= ? AND last < ? AND first <= ? ORDER BY last",
    ...[stream, first, last + LONGEST_RUN, last],
  );
}

export function digestIn(runs: readonly Run[], sequence: number): Buffer | undefined {
  const run = runs.find(({ first, last }) => sequence >= first && sequence <= last);
  return run?.digests.subarray((sequence - run.first) * DIGEST_BYTES).subarray(0, DIGEST_BYTES);
}

/** `messages` are of one stream, and none of them is known. */
export async function remember(
  sql: Sql,
  receivedAt: string,
  messages: readonly (Numbered & { digest: Buffer })[],
): Promise<void> {
  for (const run of runsOf(messages, (a, b, length) => b.sequence === a.sequence + 1 && length < LONGEST_RUN)) {
    const [{ stream, sequence: first }] = run;
    const digests = Buffer.concat(run.map(({ digest }) => digest));
    await sql.query(
      "INSERT INTO identities VALUES (?, ?, ?, ?, ?)",
      stream,
      first + run.length - 1,
      first,
      digests,
      receivedAt,
    );
  }
}

/** The parts of a range that no run covers. */
export async function missingRanges(
  sql: Sql,
  stream: string,
  first: number,
  last: number,
): Promise<[number, number][]> {
  const missing: [number, number][] = [];
  let next = first;
  for (const run of await runsCovering(sql, stream, first, last)) {
    if (run.first > next) missing.push([next, run.first - 1]);
    next = run.last + 1;
  }
  return next <= last ? [...missing, [next, last]] : missing;
}
