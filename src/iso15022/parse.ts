/** An ISO 15022 message into its blocks and nested sequences, with nothing left out. Reading is lenient about padding and line ends. */
import { DataError } from "../errors.js";

/** Ten times what DTC allows a text block. */
export const MAX_MESSAGE_LENGTH = 270_000;
const MAX_SEQUENCE_DEPTH = 16;

// These are type aliases so that they count as JSON values.
export type IsoField = { tag: string; value: string };
export type IsoSequence = { sequence: string; items: IsoItem[] };
export type IsoItem = IsoField | IsoSequence;

export interface IsoMessage {
  /** The text of each block but the fourth, by its identifier. */
  readonly blocks: Record<string, string>;
  readonly items: IsoItem[];
  /** Where each field starts in the message, from 1. */
  readonly positions: Map<IsoField, number>;
}

export const LINE_END = /\r+[\n\x85…]?|[\n\x85…]/g;
/** The end of the text block. 0x85 is EBCDIC's line end, which Windows-1252 reads as an ellipsis. */
export const TEXT_END = /[\r\n\x85…] *- *\}/g;
// eslint-disable-next-line no-control-regex -- transfers leave these between messages
const BETWEEN = /[\s\x00-\x03\x1a\x85…$]*/y;

/** No field can hold this: the start of a message, or of an acknowledgement. */
const ANOTHER = /\{1:[^{}]{0,80}\}\s*\{[24]:/g;

export function skipBetween(text: string, from: number): number {
  BETWEEN.lastIndex = from;
  return from + BETWEEN.exec(text)![0].length;
}

export function startsMessage(text: string): boolean {
  return text.startsWith("{1:", skipBetween(text, 0));
}

/** Where a second message starts in the text. */
export function anotherAt(text: string): number | undefined {
  ANOTHER.lastIndex = skipBetween(text, 0) + 1;
  return ANOTHER.exec(text)?.index;
}

export function cutByAnother(offset: number): DataError {
  return new DataError(
    "another ISO 15022 message starts here, before this one's last :16S: and closing -}, so this one was cut short.",
    { offset },
  );
}

/** For a message that is arriving. One that a journal holds already is only parsed, so that it can always be read. */
export function checkMessage(text: string): void {
  const another = anotherAt(text);
  if (another !== undefined && text.slice(0, another).search(TEXT_END) < 0) throw cutByAnother(another);
  parseMessage(text);
}

/** Offsets in the errors of `work` go through `moved`. */
export function placed<T>(moved: (offset: number) => number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DataError ? new DataError(error.reason, { offset: moved(error.place.offset ?? 0) }) : error;
  }
}

/** Offsets in its errors count from the start of `text`. */
export function parseMessage(text: string): IsoMessage {
  if (text.length > MAX_MESSAGE_LENGTH)
    throw new DataError(`an ISO 15022 message is over the limit of ${MAX_MESSAGE_LENGTH} characters.`);
  const blocks: Record<string, string> = {};
  let body: Omit<IsoMessage, "blocks"> | undefined;
  for (let at = skipBetween(text, 0); at < text.length; at = skipBetween(text, at)) {
    const id = /^\{([1-9S]):/.exec(text.slice(at, at + 3))?.[1];
    if (id === undefined || id in blocks || (id === "4" && body)) {
      throw new DataError("an ISO 15022 message has text outside its blocks, or a block twice.", { offset: at });
    }
    const [end, after] = id === "4" ? endOfText(text, at) : endOfBlock(text, at);
    if (id === "4") body = parseText(text.slice(at + 3, end), at + 3);
    else blocks[id] = text.slice(at + 3, end);
    at = after;
  }
  if (!body || !/^[IO]\d{3}/.test(blocks["2"] ?? "") || blocks["1"] === undefined) {
    throw new DataError("an ISO 15022 message lacks block 1, block 2 with its message type, or block 4.", {
      offset: 0,
    });
  }
  return { blocks, ...body };
}

function endOfText(text: string, start: number): [number, number] {
  TEXT_END.lastIndex = start;
  const end = TEXT_END.exec(text);
  if (!end)
    throw new DataError("an ISO 15022 text block has no closing -}, so the message was cut short.", { offset: start });
  return [end.index, end.index + end[0].length];
}

function endOfBlock(text: string, start: number): [number, number] {
  for (let at = start, depth = 0; at < text.length && depth <= 2; at++) {
    depth += text[at] === "{" ? 1 : text[at] === "}" ? -1 : 0;
    if (depth === 0) return [at, at + 1];
  }
  throw new DataError("an ISO 15022 header block is not closed.", { offset: start });
}

function* linesOf(text: string): Generator<[string, number]> {
  let start = 0;
  for (const end of text.matchAll(LINE_END)) {
    yield [text.slice(start, end.index), start];
    start = end.index + end[0].length;
  }
  yield [text.slice(start), start];
}

function parseText(text: string, base: number): Omit<IsoMessage, "blocks"> {
  const root: IsoSequence = { sequence: "", items: [] };
  const open = [root];
  const positions = new Map<IsoField, number>();
  let field: IsoField | undefined;
  for (const [padded, start] of linesOf(text)) {
    const line = padded.trimEnd();
    const place = { offset: base + start };
    const tag = /^:(\d\d[A-Z]?):/.exec(line)?.[1];
    const value = line.slice((tag?.length ?? 0) + 2);
    const current = open.at(-1)!;
    if (tag === undefined) {
      if (line !== "" && !field)
        throw new DataError("an ISO 15022 text block has a line that belongs to no field.", place);
      if (line !== "" && field) field.value += `\n${line}`;
      continue;
    }
    field = undefined;
    if (tag === "16R") {
      const sequence = { sequence: value.trim(), items: [] };
      if (open.push(sequence) > MAX_SEQUENCE_DEPTH + 1)
        throw new DataError(`ISO 15022 sequences nest over ${MAX_SEQUENCE_DEPTH} deep.`, place);
      current.items.push(sequence);
    } else if (tag === "16S") {
      if (current === root || (value !== "" && value.trim().toUpperCase() !== current.sequence.toUpperCase())) {
        throw new DataError("an ISO 15022 :16S: does not close the sequence that is open.", place);
      }
      open.pop();
    } else {
      current.items.push((field = { tag, value }));
      positions.set(field, place.offset + 1);
    }
  }
  if (open.length > 1)
    throw new DataError("an ISO 15022 sequence has no :16S:, so part of the message is missing.", {
      offset: base + text.length,
    });
  return { items: root.items, positions };
}
