/** For consumers that take records one by one. */
import { JsonLinesWriter } from "../../codec/output/json-lines.js";
import { RefusedError } from "../../errors.js";
import { inRegion } from "../../recovery/region.js";
import type { Feed } from "./feed.js";
import type { Parcel, Source } from "./parcel.js";

/** A record, or the event at a file's end. */
export interface Line {
  readonly id: string;
  /** Null for a record that has no layout. */
  readonly function: string | null;
  /** Shared by lines whose order matters: those of a file, or the messages for one of DTC's destinations. */
  readonly key: string;
  /** Without a line end. */
  readonly json: Buffer;
}

/** How many lines, from the first on, the other side is known to have, and why not the next. */
export interface Sent {
  readonly taken: number;
  readonly failure?: Error | undefined;
}

const writer = new JsonLinesWriter();
const FUNCTION_AT = '{"function":'.length;
const TYPE_KEY = Buffer.from(',"type":');

/** The next lines, up to a count. None when the feed has run dry. */
export async function takeLines(feed: Feed, most: number): Promise<Line[]> {
  const lines: Line[] = [];
  for (let parcel; lines.length < most && (parcel = await feed.next(most - lines.length));) addLines(parcel, lines);
  return lines;
}

function addLines(parcel: Parcel, lines: Line[]): void {
  const { runs, file, event } = parcel;
  const text = Buffer.concat([...Array.from(parcel.lines(writer), (piece) => Buffer.from(piece)), writer.flush()]);
  let end = -1;
  const next = (): Buffer => text.subarray(end + 1, (end = text.indexOf(0x0a, end + 1)));
  for (const run of runs) {
    const { id, firstNumber, source } = run;
    const key = file?.id ?? destinationOf(source);
    const count = "batch" in run ? run.batch.ends.length : 1;
    for (let index = 0, name; index < count; index++) {
      const json = next();
      // A record starts with its function, which is that of its whole run.
      name ??= JSON.parse(json.toString("utf8", FUNCTION_AT, json.indexOf(TYPE_KEY))) as string | null;
      lines.push({ id: firstNumber === undefined ? id : id + (firstNumber + index), function: name, key, json });
    }
  }
  if (event) lines.push({ id: event.id, function: event.function, key: event.id, json: next() });
}

/** A message with no prefix names no destination, and keeps its order among those of its source. */
function destinationOf({ name, region, account, destination }: Source): string {
  return account === undefined ? name : inRegion(region, `${account}-${destination}`);
}

/** Sends batches until the feed runs dry. When one fails, the cursor stops right before the first line not taken. */
export async function sendLines(feed: Feed, most: number, send: (lines: Line[]) => Promise<Sent>): Promise<void> {
  for (let lines; (lines = await takeLines(feed, most)).length > 0; await feed.commit(null)) {
    const { taken, failure } = await send(lines);
    if (!failure) continue;
    if (taken > 0) {
      feed.rewind();
      // A feed that has been told to stop gives fewer, and then the batch's memo must stand.
      if ((await takeLines(feed, taken)).length === taken) await feed.commit(null);
    }
    throw failure;
  }
  await feed.commit();
}

/** It parks the consumer, since to go on would be to skip the record. */
export function tooLarge({ id, json }: Line, where: string, remedy: string): RefusedError {
  return new RefusedError(
    `Record ${id}, of ${json.length} bytes, is too large for ${where}. Nothing is skipped: it waits, with all that follows it. ${remedy}`,
  );
}
