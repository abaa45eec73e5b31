/** The kinds of field, as plain data. Positions count from 1. */

export type Codes = Readonly<Record<string, string>>;

export interface Notes {
  /** What the name alone does not say. */
  readonly about?: string;
  /** The value reaches consumers, but never a log or an error text. */
  readonly sensitive?: boolean;
  /** What known values mean. Other values pass through. */
  readonly codes?: Codes;
}

/** How a field is held where its kind does not say it all. Without `usage`, high-values in any code page are null. */
export interface Stored {
  /** Its digits are not characters, so a text transfer ruins them. It is then read from `copy`, or is null. */
  readonly usage?: "packed" | "binary";
  readonly copy?: TextField | CalendarField | NumberField | undefined;
  /** The copy has values that the field has no code for. */
  readonly onlyListed?: boolean;
  /** A number that stands in a date's place. */
  readonly noDate?: number;
  /** The field is part of another's bytes, and is null unless one of these texts is at that position. */
  readonly when?: { readonly position: number; readonly is: readonly string[] } | undefined;
}

interface Placed extends Notes {
  readonly position: number;
  readonly length: number;
  /** A table's size or a choice of branch depends on it. Left out of input, it is filled in to suit. */
  readonly steers?: boolean;
  readonly stored?: Stored;
}

export interface TextField extends Placed {
  readonly kind: "text" | "code" | "id";
  /** The value that marks a record as being of this type. */
  readonly is?: string;
  /** On input, digits are filled out with zeros on the left. */
  readonly numeric?: boolean;
}

/** Bytes that are neither text nor a number, such as a key or an address. They are delivered in hexadecimal. */
export interface HexField extends Placed {
  readonly kind: "hex";
  /** It is null when blank, and in a record that is not in EBCDIC: a text transfer ruins it. */
  readonly ebcdicOnly?: boolean;
  /** Where it is all digits and capital letters, it is given as that text. */
  readonly orText?: boolean;
}

/** Text in UTF-16, whatever the code page of the record around it. Its length is in bytes. */
export interface NationalField extends Placed {
  readonly kind: "national";
  readonly littleEndian?: boolean;
}

/** Nine characters, or twelve: two before the CUSIP and one after, or three spaces after. */
export interface CusipField extends Placed {
  readonly kind: "cusip";
}

/** `edited` is a number as it is printed: a real point, a sign at either end, spaces or zeros in front. */
export type Usage = "zoned" | "packed" | "binary" | "edited";

export interface NumberOptions extends Notes {
  /** Digits after the implied point. */
  readonly scale?: number;
  readonly usage?: Usage;
  readonly signed?: boolean;
  /** An edited number's point may be anywhere, and its value keeps the places that it was written with. */
  readonly freePoint?: boolean;
  /** A zoned number's sign is on its first digit instead of its last. */
  readonly signLeading?: boolean;
  /** The position of a `+` or `-` that has a byte of its own. */
  readonly signAt?: number;
  /** A blank in that byte stands for plus. */
  readonly blankIsPlus?: boolean;
  /** In ASCII, a last digit from `p` to `y` is negative too, as compilers for Unix write it. */
  readonly unixSigns?: boolean;
  readonly littleEndian?: boolean;
  /** How many digits a binary number's picture has. A longer value is delivered whole, but casts doubt on the reading. */
  readonly digits?: number;
  /** A packed number has a digit in its last half-byte too, as COMP-6 does. */
  readonly noSign?: boolean;
  /** Spaces may stand before the digits. With `around`, spaces and low-values after them are dropped too. */
  readonly padded?: "before" | "around";
  /** An edited number's COBOL picture, with one symbol for each byte. */
  readonly picture?: string;
  /** The data has a comma where the picture has a point, and the other way about. */
  readonly decimalComma?: boolean;
  /** A copy in characters, read instead when the record is not in EBCDIC: a text transfer ruins packed bytes. */
  readonly inText?: NumberField;
}

export interface NumberField<Kind extends "decimal" | "count" = "decimal" | "count"> extends Placed, NumberOptions {
  readonly kind: Kind;
  readonly scale: number;
  readonly usage: Usage;
  readonly signed: boolean;
}

/** `format` spells the bytes out: `YYYYMMDD`, `MM/DD/YY`, `MMYYYY`, `YYDDD`, `hh:mm:ss`, `hhmmss`. */
export interface CalendarField extends Placed {
  readonly kind: "date" | "time";
  readonly format: string;
  /** The character at an earlier position picks the format. All have the length of `format`. */
  readonly orderBy?: { readonly position: number; readonly formats: Codes };
}

export interface FlagsOptions extends Notes {
  /** `binary` is a plain byte; `packed` a packed number from 0 to 255; `digits` eight of 0 or 1, bit 8 first. */
  readonly usage?: "binary" | "packed" | "digits";
  readonly inText?: FlagsField;
}

export interface FlagsField<Bit extends string = string> extends Placed, FlagsOptions {
  readonly kind: "flags";
  readonly usage: "binary" | "packed" | "digits";
  /** Eight names with their meanings, from the most significant bit down. */
  readonly bits: Readonly<Record<Bit, string>>;
}

/** Has no bytes of its own: it is true when another field holds a value with a special meaning. */
export interface MarkerField extends Placed {
  readonly kind: "marker";
  readonly of: NumberField;
  /** The special value, without its decimal point. */
  readonly equals: number;
}

/** Has no bytes of its own: it gives the meaning of another field's code, in words. */
export interface MeaningField extends Placed {
  readonly kind: "meaning";
  readonly of: TextField;
}

/** Entries of equal length, one after another. Positions inside an entry count from its first byte. */
export interface RepeatField<Entry extends Fields = Fields> extends Placed {
  readonly kind: "repeat";
  readonly times: number;
  readonly fields: Entry;
  /** An unused entry has zeros in its numbers, and not only spaces. */
  readonly zeroed?: boolean;
}

export const FLOAT_FORMS = ["hex", "ieee", "ieee-le"] as const;
export type FloatForm = (typeof FLOAT_FORMS)[number];

/** COMP-1 in four bytes, or COMP-2 in eight. */
export interface FloatField extends Placed {
  readonly kind: "float";
  readonly form: FloatForm;
}

/** A nested object. Positions inside it count from its first byte. */
export interface GroupField extends Placed {
  readonly kind: "group";
  readonly fields: Fields;
}

/** Another field of the record. Its position counts from an anchor: 0 is the record's start, and tables set the rest. */
export interface Reference {
  readonly name: string;
  readonly anchor: number;
  readonly field: TextField | NationalField | NumberField;
}

/** OCCURS. Unlike a repeat it keeps blank entries, and `length` is that of all `times` of them. */
export interface TableField extends Placed {
  readonly kind: "table";
  readonly times: number;
  readonly entry: GroupField | TextField | NationalField | HexField | NumberField | FloatField;
  /** The anchor at the start of the current entry. The next one up is at the table's end. */
  readonly anchor: number;
  /** The field that says how many entries there are. */
  readonly count?: Reference;
  /** Where that field holds a code: the number of entries that each code stands for. */
  readonly countCodes?: Readonly<Record<string, number>>;
  /** Unused entries take no room, so that all that follows lies sooner than its position says. */
  readonly slides?: boolean;
}

/** Holds when the field has this value, or with `hex` these bytes. */
export interface Condition extends Reference {
  readonly value: string | null;
  readonly hex?: boolean;
}

/** One of several definitions of the same bytes. The first is used that has no `when`, or a condition that holds. */
export interface Alternative {
  /** What a copybook calls it. */
  readonly name?: string;
  readonly when?: readonly Condition[];
  readonly fields: Fields;
}

/** REDEFINES. It has no key of its own: the chosen branch's fields stand in its place, and count positions as it does. */
export interface ChoiceField extends Placed {
  readonly kind: "choice";
  readonly branches: readonly Alternative[];
}

export interface FillerField extends Placed {
  readonly kind: "filler";
}

export type Field =
  | TextField
  | HexField
  | NationalField
  | CusipField
  | NumberField
  | CalendarField
  | FlagsField
  | MarkerField
  | MeaningField
  | RepeatField
  | FloatField
  | GroupField
  | TableField
  | ChoiceField
  | FillerField;

/** A field that has a key in a decoded record. */
export type ValueField = Exclude<Field, FillerField | ChoiceField>;
export type Leaf = Exclude<ValueField, RepeatField | GroupField | TableField>;

export interface Fields {
  readonly [name: string]: Field;
}
