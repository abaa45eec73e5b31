/** A record of 150 bytes: 31 text fields of 1 to 20 characters, 3 packed numbers and 1 signed zoned number. */
import { defaultEbcdic } from "../src/codec/code-page.js";
import { mustEncode } from "../src/codec/encode.js";
import { valueFields } from "../src/codec/fields.js";
import { parseCopybook } from "../src/copybook/index.js";
import { Random } from "../src/simulator/random.js";

const TEXT_LENGTHS = [2, 9, 1, 1, 20, 1, 3, 1, 1, 1, 1, 1, 1, 8, 8, 1, 1, 1, 1, 1, 1, 20, 12, 1, 1, 10, 1, 4, 1, 6, 11];
const NUMBERS = ["S9(3) COMP-3", "S9(5)V99 COMP-3", "S9(7)V99 COMP-3", "S9(5)V99"];
/** So many different records that the processor cannot learn their branches. */
const DIFFERENT = 20_000;

const item = (name: string, index: number, picture: string): string =>
  `           05  ${name}-${String(index + 1).padStart(2, "0")} PIC ${picture}.\n`;

export const SHAPE_COPYBOOK = [
  "       01  SECURITY-RECORD.\n",
  ...TEXT_LENGTHS.map((length, index) => item("TEXT-FIELD", index, `X(${length})`)),
  ...NUMBERS.map((picture, index) => item("AMOUNT", index, picture)),
].join("");

export function* shapeRecords(count: number): Generator<Buffer> {
  const random = new Random(1);
  const type = parseCopybook(SHAPE_COPYBOOK).records[0]!;
  if (type.length !== 150) throw new Error(`The shape has ${type.length} bytes.`);
  const characters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789    "];
  const text = (room: number): string =>
    Array.from({ length: room - random.below(Math.ceil(room / 2)) }, () => random.pick(characters)).join("");
  const number = (scale: number): string =>
    (random.oneIn(4) ? "-" : "") + (scale > 0 ? `${random.digits(5)}.${random.digits(scale)}` : random.digits(3));
  const records = Array.from({ length: DIFFERENT }, () => {
    const values = valueFields(type.fields).map(([name, field]) => [
      name,
      "scale" in field ? number(field.scale) : text(field.length),
    ]);
    return mustEncode(type, Object.fromEntries(values), defaultEbcdic());
  });
  for (let index = 0; index < count; index++) yield records[index % DIFFERENT]!;
}
