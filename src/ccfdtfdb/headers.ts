/** The records that open and close a DTC file. */
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import type { Fields } from "../codec/fields.js";
import { count, date, id, moved, text, time } from "../codec/fields.js";
import type { RecordLayout } from "../codec/layout.js";
import { record } from "../codec/layout.js";
import { DataError } from "../errors.js";
import { CARD_DATA_BYTES } from "./assumptions.js";
import { AUTOROUTE_HEADER, parseAutoRoute, trailerCount } from "./autoroute.js";

export type HeaderForm = "CCF" | "CCF-II" | "CF2 NDM" | "CF2 FTP";

export const SEQUENCE = { header: "000000", trailer: "999999" } as const;

function creation(dateFormat: string): Fields {
  return {
    requested: text(1, 6),
    created: text(7, 6),
    creationDate: date(13, dateFormat),
    loadDate: date(21, dateFormat),
    loadTime: time(29, "hh:mm:ss"),
  };
}

export function headerLayout(form: HeaderForm, dateFormat: string): RecordLayout {
  if (form === "CCF") {
    return record("header", 46, {
      ...creation(dateFormat),
      recordLength: count(37, 2, { usage: "binary" }),
      blockCount: count(39, 4, { usage: "binary" }),
      recordCount: count(43, 4, { usage: "binary" }),
    });
  }
  const wider = form === "CF2 FTP" ? 4 : 0;
  return record("header", form === "CCF-II" ? 80 : 59 + wider, {
    id: text(1, 3),
    signon: id(4, 4 + wider),
    ...moved(creation(dateFormat), 7 + wider),
    ...moved({ recordLength: count(44, 4), recordCount: count(48, 8), cardsPerRecord: count(56, 4) }, wider),
    ...(form === "CCF-II" && { sequence: id(75, 6) }),
  });
}

export interface HeaderFields {
  readonly signon?: string | null;
  /** `SPECx` on a reload. */
  readonly requested: string | null;
  /** The function. */
  readonly created: string;
  readonly creationDate: string | null;
  readonly loadDate: string | null;
  readonly loadTime: string | null;
  readonly recordLength: number;
  readonly recordCount: number;
  readonly blockCount?: number;
  readonly cardsPerRecord?: number | null;
  readonly sequence?: string | null;
  /** These three are AutoRoute's, whose `created` is the id of a product. */
  readonly description?: string | null;
  readonly cycle?: string | null;
  readonly possibleDuplicate?: boolean;
}

export interface Header {
  readonly role: "header" | "trailer";
  readonly form: HeaderForm | "AutoRoute";
  readonly fields: HeaderFields;
  /** Where its fields end, the sequence number apart. */
  readonly size: number;
}

// Loose enough that a header with a bad count is still known for a header, and can be refused by name.
const CREATION = String.raw`.{6}[A-Z][A-Z0-9 ]{5}[\d/ ]{16}\d\d:\d\d:\d\d`;
const SHAPES: readonly { form: HeaderForm; pattern: RegExp; dateAt: number; size: number }[] = [
  { form: "CF2 FTP", pattern: new RegExp(`^(HDR|TRL|TLR).{8}${CREATION}`), dateAt: 23, size: 63 },
  { form: "CF2 NDM", pattern: new RegExp(`^(HDR|TRL|TLR).{4}${CREATION}`), dateAt: 19, size: 59 },
  { form: "CCF", pattern: new RegExp(`^${CREATION}`), dateAt: 12, size: 46 },
];

/** Cheap enough to ask of every record: the colons of the load time rule out nearly all data. */
export function headerTest(page: CodePage): (bytes: Uint8Array, start: number, end: number) => boolean {
  const colon = page.byteOf(":");
  const [one, t] = page.encode("1T");
  return (bytes, start, end) => {
    if (end - start < 36) return false;
    const isRouted = bytes[start] === one && bytes[start + 1] === t;
    if (!isRouted && bytes[start + 33] !== colon && bytes[start + 37] !== colon && bytes[start + 41] !== colon)
      return false;
    const line = page.decode(bytes, start, Math.min(end, start + 80));
    return AUTOROUTE_HEADER.test(line) || shapeOf(line) !== undefined;
  };
}

/** Whether a record of the file that has this header is a header or trailer. */
export function envelopeTest(header: Header | undefined, page: CodePage): ReturnType<typeof headerTest> {
  const isHeader = headerTest(page);
  if (header?.form !== "AutoRoute") return isHeader;
  return (bytes, start, end) => isHeader(bytes, start, end) || trailerCount(bytes, start, end, page) !== undefined;
}

function shapeOf(line: string): (typeof SHAPES)[number] | undefined {
  return SHAPES.find(({ pattern }) => pattern.test(line));
}

/** The header or trailer at the start of the bytes, if there is one. */
export function parseHeader(bytes: Buffer, page: CodePage): Header | undefined {
  const line = page.decode(bytes, 0, Math.min(bytes.length, 80));
  if (AUTOROUTE_HEADER.test(line)) return { role: "header", form: "AutoRoute", ...parseAutoRoute(bytes, page) };
  const shape = shapeOf(line);
  if (!shape) return undefined;
  const role = shape.form === "CCF" || line.startsWith("HDR") ? "header" : "trailer";
  const numbered = shape.form === "CF2 NDM" && /^ {15}\d{6}$/.test(line.slice(shape.size));
  const form = numbered ? "CCF-II" : shape.form;
  const layout = headerLayout(form, line.charAt(shape.dateAt + 2) === "/" ? "MM/DD/YY" : "YYYYMMDD");
  // The last field may be blank, and so may have been cut from a line of text.
  if (bytes.length < (form === "CCF" ? shape.size : shape.size - 4)) throw new DataError(`the ${role} is cut short.`);
  const padded = Buffer.alloc(layout.length, page.space);
  bytes.copy(padded, 0, 0, numbered ? CARD_DATA_BYTES + 6 : shape.size);
  const decoded = new Decoder({ name: role, records: [layout] }, page).decode(padded);
  const [problem] = decoded.problems ?? [];
  if (problem) {
    const reason = `the ${role} is damaged at position ${problem.position}: ${problem.message} (hex ${problem.hex}).`;
    throw new DataError(reason, { field: problem.field });
  }
  const fields = ("fields" in decoded ? decoded.fields : {}) as unknown as HeaderFields;
  if (!fields.recordLength) throw new DataError(`the ${role} gives no record length.`, { field: "recordLength" });
  if (typeof fields.recordCount !== "number")
    throw new DataError(`the ${role} gives no count.`, { field: "recordCount" });
  return { role, form, fields, size: shape.size };
}
