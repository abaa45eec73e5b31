import { describe, expect, it } from "vitest";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { encodeRecord } from "../../src/codec/encode.js";
import * as f from "../../src/codec/fields.js";
import { defineLayout, record } from "../../src/codec/layout.js";
import { ebcdic, hex } from "../support/bytes.js";

function read(field: f.Field, bytes: Buffer, page = "037") {
  const layout = defineLayout({ name: "T", records: [record("t", f.reachOf(field), { value: field })] });
  const { fields, problems } = new Decoder(layout, codePage(page)).decode(bytes);
  return problems ? { value: fields.value, problems } : fields.value;
}

const BITS = { a: "", b: "", c: "", d: "", e: "", f: "", g: "", h: "" };

describe("a field's value", () => {
  it.each([
    [f.text(1, 6), ebcdic(" AB", 6), " AB"],
    [f.text(1, 4), hex("c1 00 40 00"), "A"],
    [f.id(1, 8), ebcdic("00000161"), "00000161"],
    [f.cusip(1, 12), ebcdic("000378331000"), "037833100"],
    [f.cusip(1, 12), ebcdic("037833100", 12), "037833100"],
    [f.decimal(1, 5, { scale: 5 }), ebcdic("50000"), "0.50000"],
    [f.signed(1, 6, { scale: 2 }), ebcdic("12345}"), "-1234.50"],
    [f.signed(1, 3, { scale: 2 }), ebcdic("00}"), "0.00"],
    [f.signed(1, 2), hex("f1 a2"), "12"],
    [f.signed(1, 2), hex("f1 e2"), "12"],
    [f.signed(1, 2), hex("f1 b2"), "-12"],
    [f.signed(1, 3, { signLeading: true }), ebcdic("J23"), "-123"],
    [f.decimal(1, 3, { signAt: 4 }), ebcdic("012-"), "-12"],
    [f.decimal(2, 3, { signAt: 1 }), ebcdic(" 000"), "0"],
    [f.decimal(1, 2, { scale: -3 }), ebcdic("12"), "12000"],
    [f.decimal(1, 2, { scale: 4 }), ebcdic("12"), "0.0012"],
    [f.signed(1, 31), ebcdic("123456789012345678901234567890J"), "-1234567890123456789012345678901"],
    [f.packed(1, 3, { scale: 2 }), hex("01 25 0d"), "-12.50"],
    [f.packed(1, 10), hex("90 07 19 92 54 74 09 93 00 1c"), "9007199254740993001"],
    [f.binary(1, 2), hex("ff fe"), "-2"],
    [f.binary(1, 2), hex("00 00"), "0"],
    [f.binary(1, 8), hex("80 00 00 00 00 00 00 00"), "-9223372036854775808"],
    [f.binary(1, 8, { signed: false }), hex("ff ff ff ff ff ff ff ff"), "18446744073709551615"],
    [f.count(1, 4), ebcdic("0012"), 12],
    [f.date(1), ebcdic("20240229"), "2024-02-29"],
    [f.date(1, "MM/DD/YY"), ebcdic("12/18/26"), "2026-12-18"],
    [f.date(1, "MM/DD/YY"), ebcdic("04/01/97"), "1997-04-01"],
    [f.date(1, "MMYYYY"), ebcdic("112026"), "2026-11"],
    [f.time(1), ebcdic("000000"), "00:00:00"],
    [f.repeat(1, 2, 3, { code: f.text(1, 2) }), ebcdic("AB  CD"), [{ code: "AB" }, { code: "CD" }]],
  ])("case %#", (field, bytes, value) => expect(read(field, bytes)).toEqual(value));

  it("takes ASCII's overpunched signs", () => {
    const values = ["1{", "1I", "1}", "1R", "19"].map((text) => read(f.signed(1, 2), Buffer.from(text), "ascii"));
    expect(values).toEqual(["10", "19", "-10", "-19", "19"]);
  });

  it("reads the guide's example of a flag byte, 123, the same in both of its forms", () => {
    const expected = { a: false, b: true, c: true, d: true, e: true, f: false, g: true, h: true };
    expect(read(f.flags(1, BITS, { usage: "packed" }), hex("12 3f"))).toEqual(expected);
    expect(read(f.flags(1, BITS, { usage: "digits" }), ebcdic("11011110"))).toEqual(expected);
  });

  it.each([f.text(1, 8), f.signed(1, 8), f.packed(1, 8), f.count(1, 8), f.date(1), f.time(1, "hh:mm:ss")])(
    "is null, never zero, for a blank $kind",
    (field) => {
      for (const byte of [0x40, 0x00, 0xff]) expect(read(field, Buffer.alloc(8, byte))).toBeNull();
    },
  );

  it("is null for a date of zeros", () => expect(read(f.date(1), ebcdic("00000000"))).toBeNull());

  it.each([
    [f.decimal(1, 4), ebcdic("1X34"), /byte 2/],
    [f.decimal(1, 4), ebcdic("  34"), /byte 1/],
    [f.decimal(1, 4), ebcdic("12  "), /byte 3/],
    [f.decimal(1, 4), ebcdic("123X"), /byte 4/],
    [f.decimal(1, 4), ebcdic("123J"), /minus sign/],
    [f.decimal(1, 3, { signAt: 4 }), ebcdic("123 "), /sign/],
    [f.packed(1, 2), hex("1a 3c"), /not a digit/],
    [f.packed(1, 2), hex("12 34"), /sign/],
    [f.date(1), ebcdic("20230229"), /not a date/],
    [f.time(1), ebcdic("246000"), /not a time/],
    [f.flags(1, BITS, { usage: "packed" }), hex("25 6c"), /0 to 255/],
    [f.text(1, 4), ebcdic("AB"), /ends before/],
  ])("is null with a problem in bad case %#", (field, bytes, message) => {
    const found = bytes.toString("hex", 0, field.length);
    expect(read(field, bytes)).toEqual({
      value: null,
      problems: [{ field: "value", position: 1, hex: found, message: expect.stringMatching(message) }],
    });
  });
});

describe("code pages", () => {
  it.each([
    ["IBM-037", "ba 5a 9f", "[!¤"],
    ["cp500", "4a 4f 9f", "[!¤"],
    ["1047", "ad 5a 5f", "[!^"],
    ["ibm1140", "ba 5a 9f", "[!€"],
  ])("%s has its own characters", (name, bytes, text) => expect(codePage(name).decode(hex(bytes))).toBe(text));

  it("names the known pages when asked for another", () => expect(() => codePage("klingon")).toThrow(/cp037/));
});

describe("encoding", () => {
  it.each([
    [f.text(1, 2), "ABC", /room for 2/],
    [f.text(1, 2), "€", /not in code page/],
    [f.decimal(1, 4, { scale: 2 }), "1.005", /2 decimal places/],
    [f.decimal(1, 4, { scale: 2 }), "100", /2 digits before/],
    [f.decimal(1, 4), "-1", /negative/],
    [f.decimal(1, 4), "1e3", /not a decimal/],
    [f.decimal(1, 4, { scale: 1 }), 0.1, /decimal string/],
    [f.binary(1, 1), "128", /does not fit/],
    [f.date(1, "MM/DD/YY"), "2126-01-01", /not a date/],
  ])("refuses instead of cutting, rounding or swapping in case %#", (field, value, message) => {
    const { misfits } = encodeRecord(record("t", 8, { value: field }), { value }, codePage("037"));
    expect(misfits).toEqual([{ field: "value", message: expect.stringMatching(message) }]);
  });
});

describe("defineLayout", () => {
  it.each([
    [{ a: f.text(1, 4), b: f.text(4, 2) }, /a and b overlap/],
    [{ a: f.text(8, 4) }, /within 10 bytes/],
    [{ a: f.text("1); process.exit(); (" as never, 1) }, /whole numbers/],
    [{ a: f.date(1, "YYYYMMXX") }, /format/],
    [{ a: f.count(1, 9, { usage: "binary" }) }, /too long/],
    [{ ["__proto__"]: f.text(1, 1) }, /name/],
  ])("refuses bad layout %#", (fields, message) => {
    expect(() => defineLayout({ name: "T", records: [record("t", 10, fields)] })).toThrow(message);
  });
});
