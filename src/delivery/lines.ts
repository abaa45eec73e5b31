/** For consumers that take records one by one. */
import { JsonLinesWriter } from "../codec/json-lines.js";
import type { Feed } from "./feed.js";

export interface Line {
  readonly id: string;
  /** Null for a record that has no layout. */
  readonly function: string | null;
  /** The record, without a line end. */
  readonly json: Buffer;
}

const writer = new JsonLinesWriter();
const ID_KEY = '"id":"';

/** The next records, up to a count. None when the feed has run dry. */
export async function takeLines(feed: Feed, most: number): Promise<Line[]> {
  const lines: Line[] = [];
  for (let parcel; lines.length < most && (parcel = await feed.next(most - lines.length));) {
    const text = Buffer.concat([...Array.from(parcel.lines(writer), (piece) => Buffer.from(piece)), writer.flush()]);
    for (let start = 0, end; (end = text.indexOf(0x0a, start)) >= 0; start = end + 1)
      lines.push(lineOf(text.subarray(start, end)));
  }
  return lines;
}

/** A record starts with its function and ends with its id, so neither needs the rest to be parsed. */
function lineOf(json: Buffer): Line {
  const name = json.toString("utf8", '{"function":'.length, json.indexOf(',"type":'));
  return {
    id: json.toString("utf8", json.lastIndexOf(ID_KEY) + ID_KEY.length, json.length - 2),
    function: JSON.parse(name) as string | null,
    json,
  };
}
