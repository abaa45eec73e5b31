/** Rows in COPY's text format as a JSON list of lists. Strings would leave a replay much garbage to collect. */

const [TAB, NEWLINE, SPACE, QUOTE, COMMA, BACKSLASH, NULL_LETTER] = [0x09, 0x0a, 0x20, 0x22, 0x2c, 0x5c, 0x4e];
const NULL = Buffer.from("null").readUInt32BE();
/** A control character grows the most, to `\u0001`. */
const MOST_GROWTH = 6;

export class JsonRows {
  #out = Buffer.alloc(0);

  /** The result is valid until the next call. */
  of(rows: Buffer): Buffer {
    const room = (rows.length + 1) * MOST_GROWTH;
    if (this.#out.length < room) this.#out = Buffer.allocUnsafeSlow(room * 2);
    const out = this.#out;
    let used = out.write("[[");
    for (let at = 0; at < rows.length; at++) {
      if (rows[at] === BACKSLASH && rows[at + 1] === NULL_LETTER) {
        used = out.writeUInt32BE(NULL, used);
        at += 2;
      } else {
        out[used++] = QUOTE;
        // COPY's own escapes are JSON's too.
        for (let byte; (byte = rows[at]!) !== TAB && byte !== NEWLINE; at++) {
          if (byte === QUOTE) out[used++] = BACKSLASH;
          if (byte >= SPACE) out[used++] = byte;
          else used += out.write(`\\u${byte.toString(16).padStart(4, "0")}`, used);
        }
        out[used++] = QUOTE;
      }
      if (rows[at] === TAB) out[used++] = COMMA;
      else used += out.write(at + 1 < rows.length ? "],[" : "]]", used);
    }
    return out.subarray(0, used);
  }
}
