/** Lines of one of DTC's files after a text transfer, which turns a packed 0x25 into a line end inside its record. */
import type { Sample } from "../../blocking/data-set.js";
import type { LineFraming } from "../../blocking/framing.js";
import { CARD_BYTES } from "../../blocking/framing.js";
import { placesOf } from "../../blocking/lines.js";
import type { Decoder } from "../../codec/decode.js";
import { binarySpans } from "../../codec/layout.js";
import { problemsIn } from "./lines.js";

const CR = 0x0d;

/** `decoder` is the catalog's, whatever layout the user has. `length` counts the `lead` bytes before each record. */
export function transferredLines(framing: LineFraming, decoder: Decoder, length: number, lead: number): LineFraming {
  const spans = binarySpans(decoder.layout).map(([start, end]) => [start + lead, end + lead] as const);
  if (spans.length === 0) return framing;
  const faults = (line: Buffer): number =>
    decoder.page.isPadding(line, length, line.length) ? problemsIn(line.subarray(lead), decoder, length) : Infinity;
  // A transfer that writes CRLF may do so for this line feed too, which moves the rest of the record on.
  const mend = (line: Buffer): Buffer => {
    const mended = Buffer.from(line.filter((byte, at) => byte !== CR || line[at + 1] !== framing.terminator));
    return faults(mended) <= faults(line) ? mended : line;
  };
  return { ...framing, opaque: [...(lead > 0 ? [] : (framing.opaque ?? [])), ...spans], mend };
}

/** If the lines after the header are cards, the columns that hold no line end. A record's own say nothing of those. */
export function cardColumns({ bytes }: Sample, terminator: number, perRecord: number): [number, number][] | undefined {
  const cards = bytes.subarray(bytes.indexOf(terminator) + 1).subarray(0, perRecord * (CARD_BYTES + 2));
  const stride = CARD_BYTES + (cards[CARD_BYTES] === CR ? 2 : 1);
  const ends = placesOf(cards, terminator, Infinity);
  if (perRecord < 2 || ends.length < perRecord) return undefined;
  return ends.filter((at) => (at + 1) % stride === 0).length >= perRecord ? [[1, CARD_BYTES]] : [];
}
