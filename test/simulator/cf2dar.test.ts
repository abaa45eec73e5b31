import { expect, it } from "vitest";
import { ebcdic, row } from "../support/bytes.js";
import { dtclink } from "../support/command.js";
import { cardsOf } from "../support/encoding.js";

const psw = (more = {}) => row(100, { 1: "PSW", 4: "0161", 10: "SECRET", 16: "CF2DAR", 22: "007", ...more });
const hdr = (more = {}) =>
  row(100, { 1: "HDR", 8: "0161", 20: "122126", 26: "CF2DAR", 32: "007", 35: "A", 36: "T", ...more });
const dat = (more = {}) =>
  row(100, {
    1: "DAT",
    4: "40017733",
    12: "EXAMPLE",
    34: "037833100",
    44: "20261207",
    52: "20261221",
    60: "000000000123450",
    75: "D",
    77: "000026000",
    ...more,
  });
const tlr = (more = {}) =>
  row(100, { 1: "TLR", 8: "0161", 12: "CF2DAR", 18: "007", 21: "00000001", 29: "00000000000123450", ...more });
const SOUND = [psw(), hdr(), dat(), tlr()];

function simulate(input: Buffer, ...flags: string[]) {
  const run = dtclink(["simulate", "cf2dar", "-", "--date", "2026-12-21", "--time", "14:05", ...flags], {
    input,
    env: { DTCLINK_CF2_PASSWORD: "SECRET" },
  });
  expect([run.stderr, run.status]).toEqual(["", 0]);
  return run.bytes;
}

const ACCEPTED = [
  row(130, {
    1: "CTL",
    8: "0161",
    20: "122126",
    26: "CF2DAR",
    32: "007",
    35: "AT",
    37: "000",
    40: "00000000",
    48: "140500",
    54: "140500",
  }),
  row(130, { 1: "ADT", 8: "0161", 12: "CF2DAR", 18: "007", 21: "00000001", 29: "00000000000123450" }),
];

it("accepts a sound transmission, in the form that it came in", () => {
  expect(simulate(ebcdic(SOUND.join("")))).toEqual(ebcdic(ACCEPTED.join("")));
  expect(simulate(ebcdic(cardsOf(SOUND).join("")))).toEqual(ebcdic(cardsOf(ACCEPTED).join("")));
});

it.each([
  ["ERR222", [psw({ 10: "WRONG" }), hdr(), dat(), tlr()], [], []],
  ["ERR333", [psw({ 4: "X161" }), hdr(), dat(), tlr()], [], []],
  [
    "CTL100",
    [psw(), hdr(), dat({ 4: "00000000", 12: "", 52: "20260230", 75: "X", 77: "" }), tlr()],
    [],
    ["DAT00110050101"],
  ],
  [
    "CTL100",
    [psw(), hdr(), dat({ 1: "XXX", 52: "20261321", 60: "0".repeat(15) }), tlr({ 29: "0".repeat(17) })],
    [],
    ["XXX10000042000"],
  ],
  ["CTL111", [psw(), hdr(), tlr({ 21: "0".repeat(8), 29: "0".repeat(17) })], [], []],
  ["CTL445", [psw()], [], []],
  ["CTL555", SOUND, ["--time", "19:31"], []],
  ["CTL555", SOUND, ["--time", "02:59"], []],
  ["CTL600", [psw({ 16: "CF2XXX" }), hdr(), dat(), tlr()], [], []],
  ["CTL777", [psw(), hdr(), dat(), tlr({ 21: "00000002" })], [], ["HDR0000000000", "DAT00000000000", "TLR0000200000"]],
  ["CTL800", [psw(), hdr(), dat()], [], ["HDR0000000000", "DAT00000000000"]],
  ["CTL801", [psw(), hdr(), tlr(), dat()], [], ["HDR0000000000", "DAT00000000000", "TLR1000000000"]],
  [
    "CTL888",
    [psw(), hdr(), dat(), tlr({ 8: "0352", 18: "008" })],
    [],
    ["HDR0000000000", "DAT00000000000", "TLR0101000000"],
  ],
  ["CTL997", [psw(), hdr(), hdr(), dat(), tlr()], [], ["HDR2000000000"]],
  ["CTL998", [psw(), dat(), tlr()], [], ["DAT90000000000"]],
  ["CTL999", [psw(), hdr({ 12: "AB", 20: "122026", 35: "B", 36: "X" }), dat(), tlr()], [], ["HDR0012001100"]],
  ["CTL999", SOUND, ["--used", "7"], ["HDR0000020000"]],
])("answers %s (case %#)", (status, records, flags, returned) => {
  const [first, ...rest] = simulate(Buffer.from(`${records.join("\n")}\n`), ...flags)
    .toString()
    .split("\n")
    .slice(0, -1);
  expect(first.slice(0, 3) + first.slice(36, 39)).toBe(status);
  expect(rest.map((text) => text.slice(0, 3) + text.slice(100).trim())).toEqual(
    status.startsWith("ERR") ? [] : [...returned, "ADT"],
  );
});

it("answers 444 to an empty file", () => {
  expect(simulate(Buffer.alloc(0)).subarray(36, 39)).toEqual(ebcdic("444"));
});

it("answers 150 to a missing card", () => {
  const answer = simulate(ebcdic(cardsOf(SOUND).toSpliced(3, 1).join("")));
  expect([answer.subarray(0, 3), answer.subarray(36, 39)]).toEqual([ebcdic("ERR"), ebcdic("150")]);
});
