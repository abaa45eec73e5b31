import iconv from "iconv-lite";
import { UsageError } from "../errors.js";
import { EBCDIC_TABLES } from "./ebcdic-tables.js";

/** Up to this length, adding characters to a string is quicker than making one from a buffer. */
const SHORT_TEXT = 12;

/** A character set with one byte for each character. UTF-8 and UTF-16 are narrowed to one on the way in. */
export class CodePage {
  readonly ebcdic: boolean;
  /** The character of each byte. */
  readonly characters: string;
  readonly space: number;
  readonly zero: number;
  readonly #bytes = new Map<string, number>();

  constructor(readonly name: string) {
    const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    // Windows-1252 leaves five bytes unassigned. Like Windows, give them their Latin-1 meaning, so that none is lost.
    this.characters = iconv.decode(everyByte, name).replace(/\ufffd/g, (_, byte: number) => String.fromCharCode(byte));
    for (let byte = 0; byte < 256; byte++) this.#bytes.set(this.characters.charAt(byte), byte);
    this.space = this.characters.indexOf(" ");
    this.zero = this.characters.indexOf("0");
    this.ebcdic = this.space === 0x40;
  }

  decode(bytes: Uint8Array, start: number = 0, end: number = bytes.length): string {
    if (end - start <= SHORT_TEXT) {
      let text = "";
      for (let at = start; at < end; at++) text += this.characters.charAt(bytes[at]!);
      return text;
    }
    const wide = Buffer.allocUnsafe((end - start) * 2);
    for (let at = start, o = 0; at < end; at++) {
      const unit = this.characters.charCodeAt(bytes[at]!);
      wide[o++] = unit;
      wide[o++] = unit >> 8;
    }
    return wide.toString("utf16le");
  }

  byteOf(character: string): number | undefined {
    return this.#bytes.get(character);
  }

  /** Whether the page has every character of the text, and none of them is a control. */
  canPrint(text: string): boolean {
    return !/\p{Cc}/u.test(text) && [...text].every((character) => this.#bytes.has(character));
  }

  /** Throws on a character that the page lacks, where iconv-lite would put a question mark. */
  encode(text: string): Buffer {
    const bytes = Buffer.allocUnsafe(text.length);
    for (let at = 0; at < text.length; at++) {
      const byte = this.#bytes.get(text.charAt(at));
      if (byte === undefined) throw new RangeError(`character ${at + 1} is not in code page ${this.name}`);
      bytes[at] = byte;
    }
    return bytes;
  }

  /** Whether the range holds only spaces and low-values. */
  isPadding(bytes: Uint8Array, start: number, end: number): boolean {
    for (let at = start; at < end; at++) if (bytes[at] !== this.space && bytes[at] !== 0) return false;
    return true;
  }

  /** Whether the range holds no value: padding, or all high-values. */
  isBlank(bytes: Uint8Array, start: number, end: number): boolean {
    if (bytes[start] !== 0xff) return this.isPadding(bytes, start, end);
    for (let at = start; at < end; at++) if (bytes[at] !== 0xff) return false;
    return true;
  }
}

const pages = new Map<string, CodePage>();
const WINDOWS = "windows-1252";

/** Whether the name is one of the Unicode forms, whose positions count characters instead of bytes. */
export function isUnicode(name: string): boolean {
  return /^utf-?(8|16-?(le|be)?)$/i.test(name);
}

/** Takes the usual spellings: `037`, `cp037`, `IBM-1047`, `ebcdic`, `ascii`, `latin1`, `utf-8`. */
export function codePage(spelling: string): CodePage {
  const name = pages.get(spelling)?.name ?? canonicalName(spelling);
  let page = pages.get(name);
  if (!page) {
    const characters = EBCDIC_TABLES[name];
    if (characters !== undefined) addToIconv(name, characters);
    page = new CodePage(name);
  }
  pages.set(name, page).set(spelling, page);
  return page;
}

export const defaultEbcdic = (): CodePage => codePage("cp037");
export const defaultAscii = (): CodePage => codePage(WINDOWS);

function canonicalName(spelling: string): string {
  const plain = spelling.toLowerCase().replace(/[-_ ]/g, "");
  if (plain === "ebcdic") return "cp037";
  if (isUnicode(plain) || /^((us)?ascii|(windows|cp)?1252)$/.test(plain)) return WINDOWS;
  if (/^(latin1|iso88591)$/.test(plain)) return "iso-8859-1";
  const number = /^(?:cp|ibm|ccsid|ebcdic)?0*(\d+)$/.exec(plain)?.[1];
  const name = `cp${number?.padStart(3, "0") ?? ""}`;
  if (name in EBCDIC_TABLES) return name;
  const known = [...Object.keys(EBCDIC_TABLES), "ascii", "latin1", WINDOWS, "utf-8", "utf-16"];
  throw new UsageError(`Unknown encoding "${spelling}". Use one of: ${known.join(", ")}.`);
}

function addToIconv(name: string, chars: string): void {
  // iconv-lite has no EBCDIC. Its table of encodings exists once any codec has been asked for.
  iconv.getCodec("ascii");
  Object.assign(iconv.encodings ?? {}, { [name]: { type: "_sbcs", chars } });
}

/** Tells EBCDIC from ASCII by which of the two makes more spaces, digits and letters of the bytes. */
export function guessCodePage(bytes: Uint8Array): CodePage {
  const some = bytes.subarray(0, 8192);
  const score = (page: CodePage): number => page.decode(some).replace(/[^ 0-9A-Za-z]/g, "").length;
  return score(defaultAscii()) > score(defaultEbcdic()) ? defaultAscii() : defaultEbcdic();
}

const translations = new WeakMap<CodePage, Uint8Array>();

/** Each byte of an ASCII page in code page 1140. One to one: characters that EBCDIC lacks take the bytes left over. */
export function toEbcdic(page: CodePage): Uint8Array {
  let table = translations.get(page);
  if (!table) {
    const mapped = Array.from(page.characters, (character) => codePage("1140").byteOf(character));
    const spare = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => !mapped.includes(byte));
    translations.set(page, (table = Uint8Array.from(mapped, (byte) => byte ?? spare.shift()!)));
  }
  return table;
}
