/** How the bytes of a data set divide into logical records. */

export const RECFMS = ["F", "FB", "V", "VB", "VS", "VBS", "U", "lines", "cards"] as const;
export type Recfm = (typeof RECFMS)[number];

/** `crlf` is lines that only a carriage return and a line feed together can end. */
export const READ_RECFMS = [...RECFMS, "crlf"] as const;

export const CARD_BYTES = 80;

/** The four bytes before a variable record or block. IBM's own form is big-endian, counts itself, and comes first. */
export interface DescriptorForm {
  /** What `--rdw` calls it. */
  readonly name: string;
  readonly littleEndian: boolean;
  readonly countsItself: boolean;
  /** Where the two length bytes are. The other two are zero, but for IBM's segment code. */
  readonly lengthAt: 0 | 2;
}

export const DESCRIPTOR_FORMS: readonly DescriptorForm[] = ([0, 2] as const).flatMap((lengthAt) =>
  [false, true].flatMap((littleEndian) =>
    [true, false].map((countsItself) => ({
      name: `${littleEndian ? "le" : "be"}${countsItself ? "" : "-data"}${lengthAt ? "-late" : ""}`,
      littleEndian,
      countsItself,
      lengthAt,
    })),
  ),
);

export const IBM_FORM: DescriptorForm = DESCRIPTOR_FORMS[0]!;

/** What `--rdw` calls records whose length only their layout can tell. */
export const NO_DESCRIPTORS = "none";
export const RDW_CHOICES: readonly string[] = [...DESCRIPTOR_FORMS.map(({ name }) => name), NO_DESCRIPTORS];

/** How many bytes before and after each record are passed over. */
export interface Margins {
  readonly start: number;
  readonly end: number;
}

interface AnyFraming {
  readonly margins?: Margins | undefined;
}

export interface FixedFraming extends AnyFraming {
  readonly kind: "fixed";
  /** With any margins. */
  readonly lrecl: number;
  /** Why the data would end inside a record, as far as its start shows. */
  readonly cause?: () => string;
}

export interface VariableFraming extends AnyFraming {
  readonly kind: "variable";
  readonly form: DescriptorForm;
  /** Records are grouped behind block descriptors. */
  readonly blocked: boolean;
  /** A tape label's limit on a record, descriptor included. */
  readonly lrecl?: number;
  /** For reading that starts inside a block: how much of the block is left. */
  readonly blockLeft?: number;
  /** Each descriptor is a block's, and fixed records of this length fill the block. */
  readonly cut?: number | undefined;
}

export interface LineFraming extends AnyFraming {
  readonly kind: "lines";
  /** The byte that ends a line. Carriage returns before it are dropped. */
  readonly terminator: number;
  /** Ranges in a line that hold packed or binary data, where that byte is not a line end. */
  readonly opaque?: readonly (readonly [number, number])[] | undefined;
  /** Whether this is a whole line that has no such ranges, as a header is. */
  readonly isText?: (bytes: Buffer, start: number, end: number) => boolean;
  /** A line end in such a range may have been given a carriage return. This gets each line that holds the pair. */
  readonly mend?: (line: Buffer) => Buffer;
  /** A form feed at the start of a line is a page break. */
  readonly paged?: boolean;
  /** Every line is padded to this many bytes. So a line end comes after just so many, and a shorter last line is cut. */
  readonly width?: number | undefined;
  /** Unless it has one of these lengths, as a trailer of its own type may. */
  readonly otherWidths?: readonly number[];
  /** Lines end in a carriage return too, so a terminator without one may be data. */
  readonly crlf?: {
    readonly longest: number;
    /** Whether this is one line, although a terminator stands at `at`. */
    joins(line: Buffer, at: number): boolean;
  };
}

/** RECFM U: each tape block is a record. */
export interface UndefinedFraming extends AnyFraming {
  readonly kind: "undefined";
}

/** Records that only their own content can delimit. The deblocker must keep no state. */
export interface OtherFraming extends AnyFraming {
  readonly kind: "other";
  readonly description: string;
  readonly deblocker: Deblocker;
}

export type Framing = FixedFraming | VariableFraming | LineFraming | UndefinedFraming | OtherFraming;

/** Unread bytes, and what lies just past them: more of the same, the end of a tape block, or the end of the data. */
export interface Window {
  readonly bytes: Buffer;
  readonly offset: number;
  readonly edge: "open" | "block" | "end";
}

/** Takes one logical record, which began at `offset` in the file. Returns false to stop after it. */
export type Emit = (bytes: Buffer, start: number, end: number, offset: number) => boolean;

/** Does no I/O and keeps no unread bytes: what it leaves is offered again, with more after it. */
export interface Deblocker {
  /** Emits the whole records in the window and returns how many bytes they took. */
  read(window: Window, emit: Emit): number;
  /** The framing of what follows, when reading stopped inside a block. */
  remainder?(): Framing | undefined;
}

export function describeFraming(framing: Framing): string {
  const { start = 0, end = 0 } = framing.margins ?? {};
  return describeKind(framing) + (framing.margins ? `; ${start} bytes before each record and ${end} after` : "");
}

function describeKind(framing: Framing): string {
  switch (framing.kind) {
    case "fixed":
      return `fixed, ${framing.lrecl} bytes`;
    case "variable": {
      const form = framing.form === IBM_FORM ? "" : ` (${framing.form.name})`;
      if (framing.cut) return `fixed, ${framing.cut} bytes, in blocks behind BDWs${form}`;
      return `variable, ${framing.blocked ? "BDWs and RDWs" : "RDWs"}${form}`;
    }
    case "lines":
      return `lines ending in 0x${framing.terminator.toString(16).padStart(2, "0")}`;
    case "other":
      return framing.description;
    case "undefined":
      return "a record in each block";
  }
}

/** The flags that ask for this framing. */
export function flagsFor(framing: Framing): string {
  const { start, end } = framing.margins ?? {};
  return (
    flagsForKind(framing) + (start ? ` --record-skip-start ${start}` : "") + (end ? ` --record-skip-end ${end}` : "")
  );
}

function flagsForKind(framing: Framing): string {
  if (framing.kind === "fixed") return `--lrecl ${framing.lrecl}`;
  if (framing.kind === "variable")
    return framing.cut ? `--recfm FB --bdw yes --lrecl ${framing.cut}` : `--rdw ${framing.form.name}`;
  return framing.kind === "other" ? `--rdw ${NO_DESCRIPTORS}` : `--recfm ${framing.kind === "lines" ? "lines" : "U"}`;
}
