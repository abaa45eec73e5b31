import fc from "fast-check";
import { expect, it } from "vitest";
import { CATALOG } from "../../../src/catalog/index.js";
import { codePage } from "../../../src/codec/code-page.js";
import { Decoder } from "../../../src/codec/decode.js";
import { mustEncode } from "../../../src/codec/encode.js";
import * as f from "../../../src/codec/fields.js";
import { defineLayout, record } from "../../../src/codec/layout.js";
import { Random } from "../../../src/simulator/random.js";
import { finishDaily } from "../../../src/simulator/sample/daily.js";
import { sampleValues } from "../../../src/simulator/sample/values.js";
import { ebcdic } from "../../support/bytes.js";
import { everyPath } from "../../support/every-path.js";

const pages = fc.constantFrom("037", "500", "1047", "1140", "ascii").map(codePage);
const setting = (seed: number) => ({ random: new Random(seed), day: "2026-12-18", participant: "00000161" });
const damage = fc.array(
  fc.tuple(
    fc.nat(),
    fc.integer({ min: 1, max: 9 }),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 0x20, 0x30, 0x40, 0xf0, 0xff)),
  ),
  { maxLength: 4 },
);

function damaged(bytes: Buffer, changes: [number, number, number][]) {
  const copy = Buffer.from(bytes);
  for (const [at, length, byte] of changes)
    copy
      .subarray(at % copy.length)
      .subarray(0, length)
      .fill(byte);
  return copy;
}

const numberField = fc
  .record({
    usage: fc.constantFrom("zoned", "packed", "binary"),
    length: fc.integer({ min: 1, max: 40 }),
    scale: fc.integer({ min: -3, max: 45 }),
    sign: fc.constantFrom("none", "trailing", "leading", "before", "after"),
  })
  .map(({ usage, length, scale, sign }) => {
    const signAt = usage === "zoned" ? { before: 1, after: length + 2 }[sign] : undefined;
    return f.decimal(2, length, { usage, scale, signed: sign !== "none", signLeading: sign === "leading", signAt });
  });

const single = (field: f.Field) =>
  defineLayout({ name: "T", records: [record("t", f.reachOf(field), { value: field })] });

it("gives the reference's values for every catalog record, sound or damaged", () => {
  const decoders = new Map<string, Decoder>();
  const types = CATALOG.flatMap((layout) => layout.records.map((type) => ({ layout, type })));
  const property = fc.property(
    fc.constantFrom(...types),
    pages,
    fc.nat(),
    damage,
    ({ layout, type }, page, seed, changes) => {
      const key = layout.name + page.name;
      if (!decoders.has(key)) decoders.set(key, new Decoder(layout, page));
      // Some functions' fields must agree with each other. Values that do not are one more kind of damage.
      const values = sampleValues(type.fields, setting(seed));
      const bytes = mustEncode(type, finishDaily(layout.name, values, setting(seed), layout.slices?.[0]), page);
      const [sound] = everyPath(
        decoders.get(key),
        [bytes, mustEncode(type, values, page), damaged(bytes, changes), bytes.subarray(0, seed % bytes.length)],
        seed,
      );
      expect(sound.problems).toBeUndefined();
    },
  );
  fc.assert(property, { numRuns: 1000 });
});

it("reads back any number that was written, in every form, by every path", () => {
  const property = fc.property(
    numberField,
    pages,
    fc.bigInt({ min: 0n, max: 10n ** 100n }),
    fc.boolean(),
    damage,
    (field, page, raw, minus, changes) => {
      const limit =
        field.usage === "binary"
          ? 2n ** BigInt(field.length * 8 - 1)
          : 10n ** BigInt(field.usage === "packed" ? field.length * 2 - 1 : field.length);
      const whole = (raw % limit) * 10n ** BigInt(Math.max(0, -field.scale));
      const unit = 10n ** BigInt(Math.max(0, field.scale));
      const fraction = field.scale > 0 ? `.${String(whole % unit).padStart(field.scale, "0")}` : "";
      const value = `${minus && field.signed && whole > 0n ? "-" : ""}${whole / unit}${fraction}`;
      const layout = single(field);
      const bytes = mustEncode(layout.records[0], { value }, page);
      expect(
        everyPath(new Decoder(layout, page), [bytes, damaged(bytes, changes)], Number(raw % 1000n))[0].fields,
      ).toEqual({ value });
    },
  );
  fc.assert(property, { numRuns: 1000 });
});

it("agrees on dates, times, counts, flags and groups, whatever their bytes", () => {
  const bits = { a: "", b: "", c: "", d: "", e: "", f: "", g: "", h: "" };
  const fields = fc.constantFrom<f.Field>(
    ...["YYYYMMDD", "MM/DD/YY", "MMYYYY", "YYMMDD", "YYYY-MM-DD"].map((format) => f.date(1, format)),
    ...(["binary", "packed", "digits"] as const).map((usage) => f.flags(1, bits, { usage })),
    f.time(1),
    f.decimal(1, 3, { signed: true, scale: 3 }),
    f.decimal(1, 2, { usage: "packed", signed: true, scale: 1 }),
    f.count(1, 2, { signed: true }),
    f.count(1, 4, { usage: "binary" }),
    f.cusip(1, 12),
    f.repeat(1, 4, 3, { n: f.count(1, 2), inner: f.repeat(3, 1, 2, { c: f.text(1, 1) }) }),
  );
  const property = fc.property(
    fields,
    pages,
    fc.nat(),
    fc.array(damage, { minLength: 10, maxLength: 10 }),
    (field, page, seed, changes) => {
      const layout = single(field);
      const bytes = mustEncode(layout.records[0], sampleValues(layout.records[0].fields, setting(seed)), page);
      everyPath(new Decoder(layout, page), [bytes, ...changes.map((each) => damaged(bytes, each))], seed);
    },
  );
  fc.assert(property, { numRuns: 600 });
});

it("spells any text as the reference does, whatever a dialect makes of its characters", () => {
  const characters = fc.constantFrom(..."AB1    =+-@',;\"\\\t\r\n\0\x01\xa0\xe9.");
  const texts = fc.array(fc.string({ unit: characters, maxLength: 40, size: "max" }), { minLength: 20, maxLength: 20 });
  const lengths = fc.constantFrom(1, 2, 3, 4, 5, 9, 12, 29, 30, 31, 33, 70);
  const property = fc.property(texts, lengths, pages, fc.nat(), (all, length, page, seed) => {
    const records = all.map((text) => page.encode(text.slice(0, length).padEnd(length)));
    const anyByte = Array.from({ length: 256 }, (_, byte) =>
      Buffer.alloc(length, page.space).fill(byte, 0, 1 + (seed % length)),
    );
    everyPath(new Decoder(single(f.text(1, length)), page), [...records, ...anyByte], seed);
  });
  fc.assert(property, { numRuns: 200 });
});

it("keeps a layout's text as text", () => {
  const names = fc.oneof(
    fc.string({ unit: "binary", minLength: 1 }),
    fc.constantFrom('"]);throw 1;//', "${process.exit()}`", "\u2028*/", "aaaaaa\x7f😀", "constructor"),
  );
  const property = fc.property(names, names, names, (name, type, key) => {
    fc.pre(key !== "__proto__");
    const layout = defineLayout({ name, records: [record(type, 2, { [key]: f.text(1, 2) })] });
    expect(everyPath(new Decoder(layout, codePage("037")), [ebcdic("OK")], key.length)).toEqual([
      { function: name, type, fields: { [key]: "OK" } },
    ]);
  });
  fc.assert(property, { numRuns: 300 });
});

it("has room for records that are all control characters, over many pieces of output", () => {
  const records = Array.from({ length: 40 }, () => Buffer.alloc(30_000, 1));
  expect(everyPath(new Decoder(single(f.text(1, 30_000)), codePage("037")), records)).toHaveLength(40);
});
