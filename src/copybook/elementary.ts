/** The field that an item with no others inside it stands for. */
import type { GroupField, NumberField, TableField } from "../codec/fields.js";
import { decimal, hex, text } from "../codec/fields.js";
import type { Dialect } from "./dialects.js";
import { binaryBytes, dialectOf } from "./dialects.js";
import { CopybookError } from "./error.js";
import type { CopybookOptions } from "./options.js";
import type { Item } from "./parse.js";
import type { NumberPicture, TextPicture } from "./picture.js";
import { parsePicture } from "./picture.js";
import type { Storage } from "./words.js";
import { INTEGER_BYTES } from "./words.js";

/** Placed as if the item began at position 1. */
type ItemField = Exclude<TableField["entry"], GroupField>;

export interface Elementary {
  readonly field: ItemField;
  readonly size: number;
  /** SYNC starts it at a multiple of this. */
  readonly boundary: number;
}

export interface Settings extends CopybookOptions {
  /** Some picture shows that the program says DECIMAL-POINT IS COMMA, which holds for all of them. */
  readonly decimalComma: boolean;
}

/** A clause on a group holds for all that is inside it. */
function inherited<Key extends "storage" | "sign" | "sync">(item: Item | undefined, key: Key): Item[Key] | undefined {
  return item && (item[key] ?? inherited(item.parent, key));
}

export function faultAt(item: Item, reason: string): CopybookError {
  return new CopybookError(item.line, `${item.name ?? "FILLER"} ${reason}`);
}

export function elementary(item: Item, settings: Settings): Elementary {
  const field = withoutPicture(item, settings) ?? withPicture(item, settings);
  const size = field.length + Number("signAt" in field);
  return { field, size, boundary: boundaryOf(item, field, dialectOf(settings)) };
}

function boundaryOf(item: Item, field: ItemField, { sync }: Dialect): number {
  const isAddress = field.kind === "hex" && item.picture === undefined;
  const aligns = field.kind === "float" || isAddress || ("usage" in field && field.usage === "binary");
  // GnuCOBOL passes over SYNC on a group.
  if (!aligns || sync === "none" || !(sync === "ibm" ? inherited(item, "sync") : item.sync)) return 1;
  if (sync === "ibm") return field.kind === "float" ? field.length : Math.min(field.length, 4);
  return [2, 4, 8].includes(field.length) ? field.length : 1;
}

const orderOf = (littleEndian: boolean): { littleEndian?: true } => (littleEndian ? { littleEndian } : {});

function withoutPicture(item: Item, settings: Settings): ItemField | undefined {
  const dialect = dialectOf(settings);
  const storage = inherited(item, "storage");
  switch (storage) {
    case "float":
    case "double":
      return { kind: "float", position: 1, length: storage === "float" ? 4 : 8, form: settings.float ?? dialect.float };
    case "pointer":
      return hex(1, dialect.pointerBytes);
    case "pointer-4":
      return hex(1, 4);
    case "pointer-8":
      return hex(1, 8);
    case "BINARY-CHAR":
    case "BINARY-SHORT":
    case "BINARY-LONG":
    case "BINARY-DOUBLE":
      return decimal(1, INTEGER_BYTES[storage], {
        usage: "binary",
        signed: !item.unsigned,
        ...orderOf(dialect.littleEndian),
      });
    default:
      return undefined;
  }
}

function withPicture(item: Item, settings: Settings): ItemField {
  if (item.picture === undefined) throw faultAt(item, "has neither a picture nor items inside it");
  const picture = parsePicture(item.picture, item.line, settings.decimalComma);
  const isComputable = picture.kind === "number" && picture.printed === undefined;
  const storage = inherited(item, "storage") ?? "display";
  if (item.sign && (picture.kind !== "number" || storage !== "display"))
    throw faultAt(item, "cannot have a SIGN clause");
  if (picture.kind !== "number") return characters(item, picture, storage, dialectOf(settings));
  if (storage === "national" || storage === "double-byte")
    throw faultAt(item, "is a number in two-byte digits, which is not supported");
  // As in cb2xml, a group's usage is for those of its items that can have it.
  if (storage === "display" || (!isComputable && !item.storage)) return display(item, picture, settings);
  if (!isComputable) throw faultAt(item, NOT_COMPUTABLE);
  return computational(picture, storage, dialectOf(settings));
}

const NOT_COMPUTABLE = "is packed or binary, so its picture may have only S, 9, V and P";

function characters(item: Item, { kind, length }: TextPicture, storage: Storage, dialect: Dialect): ItemField {
  if (kind === "text" && (storage === "compact" || storage === "native") && length <= 8) {
    // Each X asks for a byte of an unsigned number.
    const isExact = storage === "compact" || dialect.native === "any";
    const bytes = isExact ? length : Math.max(2 ** Math.ceil(Math.log2(length)), binaryBytes(1, dialect.native));
    return decimal(1, bytes, { usage: "binary", ...orderOf(storage === "native" && dialect.littleEndian) });
  }
  const isWide = storage === "national" || storage === "double-byte";
  if (item.storage && storage !== "display" && !isWide) throw faultAt(item, NOT_COMPUTABLE);
  if (kind === "text" && isWide) throw faultAt(item, "has two bytes for each character, so its picture must be N or G");
  if (kind === "text") return text(1, length);
  // Nothing says which double-byte code page it is in.
  if (kind === "double-byte" || storage === "double-byte") return hex(1, length * 2);
  return { kind: "national", position: 1, length: length * 2, ...orderOf(dialect.littleEndianNational) };
}

function computational({ digits, scale, signed }: NumberPicture, storage: Storage, dialect: Dialect): NumberField {
  if (storage === "signless" || (storage === "packed-if-signed" && !signed))
    return decimal(1, (digits + 1) >> 1, { usage: "packed", scale, noSign: true });
  if (storage === "packed" || storage === "packed-if-signed")
    return decimal(1, (digits >> 1) + 1, { usage: "packed", scale, signed });
  const sizes =
    storage === "compact"
      ? "any"
      : storage === "little"
        ? "1-2-4-8"
        : storage === "native"
          ? dialect.native
          : dialect.binary;
  const order = orderOf(storage === "little" || (storage === "native" && dialect.littleEndian));
  return decimal(1, binaryBytes(digits, sizes, signed), { usage: "binary", scale, signed, digits, ...order });
}

function display(item: Item, { digits, scale, printed, ...picture }: NumberPicture, settings: Settings): NumberField {
  // A group's SIGN clause is for its signed numbers alone.
  const sign = item.sign ?? (item.picture!.startsWith("S") ? inherited(item, "sign") : undefined);
  const { leading = false, separate = false } = sign ?? {};
  const signed = picture.signed || sign !== undefined;
  const punched = signed && !separate && { unixSigns: true, ...(leading && { signLeading: true }) };
  const common = { scale, signed, padded: settings.lenientNumbers ? "around" : "before", ...punched } as const;
  if (printed === undefined)
    return decimal(separate && leading ? 2 : 1, digits, {
      ...common,
      ...(separate && { signAt: leading ? 1 : digits + 1 }),
    });
  if (sign && /[^9.]/.test(printed)) throw new CopybookError(item.line, "an edited number cannot have a SIGN clause");
  const shown = !separate ? printed : leading ? `+${printed}` : `${printed}+`;
  const marks = settings.decimalComma && { decimalComma: true };
  return decimal(1, shown.length, { ...common, usage: "edited", picture: shown, ...marks });
}
