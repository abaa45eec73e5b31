/** PGP's ASCII armour (RFC 9580, section 6.2). openpgp's own reader would drop a second message without a word. */
import { DataError } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { MAX_RECORD_BYTES } from "../limits.js";

const END = "-----END PGP MESSAGE-----";
/** The first line, a header such as Version, or the checksum, which the message's own integrity check outdoes. */
const NOT_DATA = /^(-----BEGIN PGP MESSAGE-----$|[\w-]+:|=[\w+/]{4}$)/;

export async function* withoutArmour(cursor: Cursor): AsyncGenerator<Buffer> {
  let ended = false;
  let digits = "";
  for await (const lines of linesOf(cursor)) {
    for (const line of lines.map((each) => each.replaceAll("\x1a", "").trim()).filter(Boolean)) {
      if (ended)
        throw new DataError("other data follows the end of the PGP message. Give each part as a file of its own.");
      if (line === END) ended = true;
      else if (!NOT_DATA.test(line)) digits += line;
    }
    const whole = ended ? digits.length : digits.length - (digits.length % 4);
    yield Buffer.from(digits.slice(0, whole), "base64");
    digits = digits.slice(whole);
  }
  if (!ended) throw new DataError("the PGP message has no END line, so it was cut short. Fetch it again.");
}

async function* linesOf(cursor: Cursor): AsyncGenerator<string[]> {
  let rest = "";
  for await (const chunk of cursor.rest()) {
    const lines = (rest + chunk.toString("latin1")).split(/[\r\n]/);
    rest = lines.pop()!;
    if (rest.length > MAX_RECORD_BYTES) throw new DataError(`a line is over the limit of ${MAX_RECORD_BYTES} bytes.`);
    yield lines;
  }
  yield [rest];
}
