/** The field that an item with no others inside it stands for. */
import type { FloatField, NumberField, TextField } from "../codec/fields.js";
import { decimal, text } from "../codec/fields.js";
import { CopybookError } from "./error.js";
import type { CopybookOptions } from "./options.js";
import type { Item } from "./parse.js";
import type { NumberPicture } from "./picture.js";
import { parsePicture } from "./picture.js";

export interface Elementary {
  /** Placed as if the item began at position 1. */
  readonly field: TextField | NumberField | FloatField;
  readonly size: number;
  /** SYNC starts it at a multiple of this. */
  readonly boundary: number;
}

/** A clause on a group holds for all that is inside it. */
function inherited<Key extends "storage" | "sign" | "sync">(item: Item | undefined, key: Key): Item[Key] | undefined {
  return item && (item[key] ?? inherited(item.parent, key));
}

/** Past 18 digits, where IBM stops, it is the fewest bytes that hold the digits and a sign. */
export function binaryBytes(digits: number): number {
  return digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : Math.ceil((digits * Math.log2(10) + 1) / 8);
}

export function elementary(item: Item, options: CopybookOptions): Elementary {
  const fault = (reason: string): CopybookError => new CopybookError(item.line, `${item.name ?? "FILLER"} ${reason}`);
  const storage = inherited(item, "storage") ?? "display";
  const gnu = options.dialect === "gnucobol";
  const sized = (field: Elementary["field"], boundary: number = 1): Elementary => ({
    field,
    size: field.length,
    boundary: inherited(item, "sync") ? boundary : 1,
  });
  if (storage === "float" || storage === "double") {
    const length = storage === "float" ? 4 : 8;
    return sized({ kind: "float", position: 1, length, form: options.float ?? (gnu ? "ieee-le" : "hex") }, length);
  }
  if (item.picture === undefined) throw fault("has neither a picture nor items inside it");
  const picture = parsePicture(item.picture, item.line);
  if (item.sign && (picture.kind === "text" || storage !== "display")) throw fault("cannot have a SIGN clause");
  if (storage === "display") return picture.kind === "text" ? sized(text(1, picture.length)) : display(item, picture);
  if (picture.kind === "text" || picture.printed)
    throw fault("is packed or binary, so its picture may have only S, 9, V and P");
  const { digits, scale, signed } = picture;
  if (storage === "packed") return sized(decimal(1, (digits >> 1) + 1, { usage: "packed", scale, signed }));
  const length = storage === "little" && digits <= 2 ? 1 : binaryBytes(digits);
  const order = (storage === "little" || (storage === "native" && gnu)) && { littleEndian: true };
  return sized(decimal(1, length, { usage: "binary", scale, signed, ...order }), Math.min(length, gnu ? 8 : 4));
}

function display(item: Item, { digits, scale, printed, ...picture }: NumberPicture): Elementary {
  // A group's SIGN clause is for its signed numbers alone.
  const sign = item.sign ?? (item.picture!.startsWith("S") ? inherited(item, "sign") : undefined);
  const { leading = false, separate = false } = sign ?? {};
  const signed = picture.signed || sign !== undefined;
  const punched = signed && !separate && { unixSigns: true, ...(leading && { signLeading: true }) };
  if (printed !== undefined) {
    if (sign && /[^9.]/.test(printed)) throw new CopybookError(item.line, "an edited number cannot have a SIGN clause");
    const shown = !separate ? printed : leading ? `+${printed}` : `${printed}+`;
    const field = decimal(1, shown.length, { usage: "edited", scale, signed, picture: shown, ...punched });
    return { field, size: shown.length, boundary: 1 };
  }
  const field = separate
    ? decimal(leading ? 2 : 1, digits, { scale, signAt: leading ? 1 : digits + 1 })
    : decimal(1, digits, { scale, signed, ...punched });
  return { field, size: digits + Number(separate), boundary: 1 };
}
