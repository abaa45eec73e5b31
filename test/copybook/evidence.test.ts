import { expect, it } from "vitest";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { lengthFieldOf } from "../../src/codec/named-field.js";
import { oddValues } from "../../src/codec/plausible.js";
import { ChoiceTally, neverChosen } from "../../src/codec/unchosen.js";
import { parseCopybook } from "../../src/copybook/index.js";
import { betterForm, rivalsOf } from "../../src/copybook/rivals.js";
import { ebcdic, hex } from "../support/bytes.js";

const page = codePage("037");

it.each([
  ["PIC S99V99 COMP", "d8f1", 0, 0],
  ["PIC S99V99 COMP", "d8f0", 1, 0],
  ["PIC VPP99 COMP", "0063", 0, 0],
  ["PIC 99PP COMP", "0063", 0, 0],
  ["PIC 99PP COMP", "0064", 1, 0],
  ["PIC XX COMP-X", "ffff", 0, 0],
  ["COMP-1", "00000000", 0, 0],
  ["COMP-1", "41100000", 0, 0],
  ["COMP-1", "41010000", 0, 1],
  ["COMP-1", "7f100000", 0, 1],
])("counts what is odd in %s holding %s", (clauses, bytes, pastPicture, oddFloats) => {
  const decoder = new Decoder(parseCopybook(`01 N ${clauses}.`), page);
  expect(oddValues(decoder, hex(bytes))).toEqual({ pastPicture, oddFloats });
});

it("lists each different layout once, and none for a flag that was given", () => {
  const flagsOf = (text: string, options = {}) => rivalsOf(parseCopybook(text, options)).map(({ flags }) => flags);
  expect(flagsOf("01 N PIC S9(6) COMP.")).toEqual(["--dialect microfocus"]);
  expect(flagsOf("01 N PIC S9(6) COMP.", { dialect: "ibm" })).toEqual([]);
  expect(flagsOf("01 N COMP-2.")).toEqual(["--float ieee", "--float ieee-le"]);
  expect(flagsOf("01 N PIC S9(6) COMP-3.")).toEqual([]);
});

it.each([
  ["PIC 9(4) COMP-5", ["3200", "0100"], "--dialect gnucobol"],
  ["PIC 9(4) COMP-5", ["3200", "0032"], undefined],
  ["PIC 9(4) COMP-5", ["ffff"], undefined],
  ["COMP-2", ["00000000004a9340"], "--float ieee-le"],
  ["COMP-2", ["434d280000000000"], undefined],
])("for %s holding %j suggests %s", (clauses, records, flags) => {
  expect(betterForm(parseCopybook(`01 N ${clauses}.`), page, records.map(hex))?.flags).toBe(flags);
});

const KINDS = `01 R. 05 K PIC X. 05 A PIC X. 05 FILLER REDEFINES A. 10 B PIC 9. 05 FILLER REDEFINES A PIC X.
  01 S. 05 C PIC X. 05 D REDEFINES C PIC 9.`;

it("names the outermost definitions that no rule can pick", () => {
  expect(neverChosen(parseCopybook(KINDS))).toEqual(["B", "S"]);
  expect(neverChosen(parseCopybook(KINDS, { rules: [{ use: "S", field: "K", equals: "S" }] }))).toEqual(["B", "D"]);
  expect(neverChosen(parseCopybook(KINDS, { rules: [{ use: "R" }, { use: "A" }] }))).toEqual([]);
});

it("names the definitions whose rule never held", () => {
  const rules = ["B", "S"].map((use) => ({ use, field: "K", equals: use }));
  const tally = new ChoiceTally(new Decoder(parseCopybook(KINDS, { rules }), page));
  const bytes = ebcdic("A1A1S1B1");
  const left = [0, 2, 4, 6].map((start) => (tally.add(bytes, start, start + 2), tally.unchosen()));
  expect([left, tally.done]).toEqual([[["S", "B"], ["S", "B"], ["B"], []], true]);
});

it("finds a length field by its name, where it has one place", () => {
  const layout = parseCopybook(`01 R. 05 TAG PIC X. 05 HEAD. 10 REC-LEN PIC 99. 10 N PIC 9. 10 SUM-OF PIC 9V9.
    05 MORE. 10 N PIC 9. 05 T OCCURS 2 DEPENDING REC-LEN. 10 INNER PIC 9. 05 LATE PIC 9.`);
  const positions = ["REC-LEN", "recLen", "MORE.N", "TAG"].map((name) => lengthFieldOf(layout, name).position);
  expect(positions).toEqual([2, 2, 7, 1]);
  const faults = { NONE: /not a field/, N: /several/, "SUM-OF": /whole number/, INNER: /no fixed/, LATE: /no fixed/ };
  for (const [name, fault] of Object.entries(faults)) expect(() => lengthFieldOf(layout, name)).toThrow(fault);
});
