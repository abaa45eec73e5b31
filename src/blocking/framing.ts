/** How the bytes of a data set divide into logical records. */

export const RECFMS = ["F", "FB", "V", "VB", "VS", "VBS", "U", "lines", "cards"] as const;
export type Recfm = (typeof RECFMS)[number];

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

export interface FixedFraming {
  readonly kind: "fixed";
  readonly lrecl: number;
}

export interface VariableFraming {
  readonly kind: "variable";
  readonly form: DescriptorForm;
  /** Records are grouped behind block descriptors. */
  readonly blocked: boolean;
  /** A tape label's limit on a record, descriptor included. */
  readonly lrecl?: number;
  /** For reading that starts inside a block: how much of the block is left. */
  readonly blockLeft?: number;
}

export interface LineFraming {
  readonly kind: "lines";
  /** The byte that ends a line. Carriage returns before it are dropped. */
  readonly terminator: number;
  /** Ranges in a line that hold packed or binary data, where that byte is not a line end. */
  readonly opaque?: readonly (readonly [number, number])[];
}

/** RECFM U: each tape block is a record. */
export interface UndefinedFraming {
  readonly kind: "undefined";
}

/** Records that only their own content can delimit. The deblocker must keep no state. */
export interface OtherFraming {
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
  switch (framing.kind) {
    case "fixed":
      return `fixed, ${framing.lrecl} bytes`;
    case "variable":
      return `variable, ${framing.blocked ? "BDWs and RDWs" : "RDWs"}${framing.form === IBM_FORM ? "" : ` (${framing.form.name})`}`;
    case "lines":
      return `lines ending in 0x${framing.terminator.toString(16).padStart(2, "0")}`;
    case "other":
      return framing.description;
    case "undefined":
      return "a record in each block";
  }
}
