/** Which messages have come, kept as runs of sequence numbers so that a block of them costs one row. */
import { hash } from "node:crypto";
import type { CodePage } from "../../codec/code-page.js";
import { toEbcdic } from "../../codec/code-page.js";
import type { Sql } from "../database.js";
import { one } from "../database.js";
import { checksumOf } from "../integrity/checksums.js";
import type { Numbered } from "./stored.js";
import { runsOf } from "./stored.js";

const DIGEST_BYTES = 8;
/** Bounds the search for the runs that cover a range. */
const LONGEST_RUN = 256;

/** Journals keep these, so the rule can never change: the data in EBCDIC, without trailing spaces and low-values. */
export function digestOf(bytes: Buffer, start: number, page: CodePage): Buffer {
  let end = bytes.length;
  while (end > start && (bytes[end - 1] === page.space || bytes[end - 1] === 0)) end--;
  const table = page.ebcdic ? undefined : toEbcdic(page);
  const data = bytes.subarray(start, end);
  return Buffer.from(hash("sha256", table ? data.map((byte) => table[byte]!) : data).slice(0, DIGEST_BYTES * 2), "hex");
}

export interface Run {
  readonly first: number;
  readonly last: number;
  readonly digests: Buffer;
}

/** A run's start is taken from its length, which leaves one column fewer whose damage could let a repeat through. */
const FIRST = `last + 1 - length(digests) / ${DIGEST_BYTES}`;

export function runsCovering(sql: Sql, stream: string, first: number, last: number): Promise<Run[]> {
  return sql.query<Run>(
    `SELECT ${FIRST} AS first, last, digests FROM identities WHERE stream = ? AND last >= ? AND last < ? AND ${FIRST} <= ? ORDER BY last`,
    ...[stream, first, last + LONGEST_RUN, last],
  );
}

export function digestIn(runs: readonly Run[], sequence: number): Buffer | undefined {
  const run = runs.find(({ first, last }) => sequence >= first && sequence <= last);
  return run?.digests.subarray((sequence - run.first) * DIGEST_BYTES).subarray(0, DIGEST_BYTES);
}

export async function knownDigest(sql: Sql, { stream, sequence }: Numbered): Promise<Buffer | undefined> {
  return digestIn(await runsCovering(sql, stream, sequence, sequence), sequence);
}

export async function highestKnown(sql: Sql, stream: string): Promise<number> {
  const row = await one<Run>(sql, "SELECT last FROM identities WHERE stream = ? ORDER BY last DESC LIMIT 1", stream);
  return row?.last ?? 0;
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
    const last = first + run.length - 1;
    await sql.query(
      "INSERT INTO identities VALUES (?, ?, ?, ?, ?, ?)",
      ...[stream, last, first, digests, receivedAt, checksumOf("identities", { stream, last, first, digests })],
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
