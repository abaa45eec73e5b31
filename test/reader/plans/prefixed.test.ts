import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { deblock, decodeStream } from "../../../src/index.js";
import { chunked, collect, ebcdic, join, rdw, row } from "../../support/bytes.js";
import * as guide from "../../support/daily-records.js";
import { ccfHeader, control, dwap } from "../../support/dtc-files.js";
import { commandIn } from "../../support/in-process.js";
import { scratch } from "../../support/scratch.js";

const read = (bytes: Buffer, options = {}) => collect(decodeStream(chunked(bytes, [313]), options));
const prefix = (number: number) => ` O 0000016101-00000${number}`;
const prefixed = (lines: string[]) => lines.map((line, at) => prefix(at + 1) + line);

const FORMS = {
  fixed: (lines: string[]) => ebcdic(lines.join("")),
  descriptors: (lines: string[]) => join(lines.map((line) => rdw(ebcdic(line)))),
  lines: (lines: string[]) => Buffer.from(lines.map((line) => `${line.trimEnd()}\r\n`).join("")),
};

const dwceod = (quantity: string) =>
  row(526, { 1: "*PDWCEOD0101", 19: "00000161", 35: "2026121620261217CD000378331000", 65: quantity, 74: "00000" });
const drspro = (quantity: string) => row(500, { 1: "*PDRSPRO0101", 19: "00007807", 56: "037833100", 184: quantity });
const detail = (feedback: string) =>
  row(450, { 1: `${feedback}PIIDATA0102`, 19: "00012345", 27: "OD", 82: "00000000050000000", 282: "D1" });
const FIVE = ["DAAE9AAK", "CAGJ9AA5", "DAA89AAF", "CAAY9AAN", "GABO9AAE"];

describe.each(Object.entries(FORMS))("in the form of %s", (_, fileOf) => {
  it.each([
    ["DWCEOD", dwceod],
    ["DRSPRO", drspro],
  ])("%s is known with no header, with a prefix or without", async (name, make) => {
    const lines = [make("000000100"), make("000000200")];
    const records = await read(fileOf(lines));
    expect(records.map((record) => [record.function, record.fields.quantity, record.problems])).toEqual([
      [name, "100", undefined],
      [name, "200", undefined],
    ]);
    expect(await read(fileOf(prefixed(lines)))).toEqual(records);
    expect(await read(fileOf(prefixed(lines)), { function: name })).toEqual(records);
  });

  it("returned input is read with a prefix on all of its records, or on some", async () => {
    const lines = [detail("?") + FIVE.join(""), detail("?") + FIVE[0].padEnd(40)];
    const records = await read(fileOf(lines));
    expect(records.map(({ errors }) => errors.length)).toEqual([5, 1]);
    expect(await read(fileOf(prefixed(lines)))).toEqual(records);
    expect(await read(fileOf([lines[0], prefix(1) + lines[1]]))).toEqual(records);
  });

  it.each([490, 555, 595, 640])("a rejected detail that is padded to %i has its errors", async (length) => {
    const lines = [5, 1, 3].map((count) => (detail("?") + FIVE.slice(0, count).join("")).padEnd(length));
    for (const file of [fileOf(lines), fileOf(prefixed(lines))]) {
      const found = (await read(file)).map(({ errors, fields }) => [
        errors.map(({ code }) => code),
        fields.clearingBroker,
      ]);
      expect(found).toEqual([5, 1, 3].map((count) => [FIVE.slice(0, count), null]));
    }
  });
});

describe("after a file header", () => {
  const records = [dwap(1), dwap(2)];
  const file = guide.inBinary(
    "DWAP01",
    prefixed(records).map((line) => ebcdic(line)),
  );

  it("the prefix is taken off, but not by deblock", async () => {
    const plain = await read(
      guide.inBinary(
        "DWAP01",
        records.map((line) => ebcdic(line)),
      ),
    );
    expect(await read(file)).toEqual(plain);
    const tape = join(rdw(ccfHeader("DWAP01", 270, 1, 2)), rdw(ebcdic(prefixed(records).join(""))));
    expect(await read(tape)).toEqual(plain);
    expect((await collect(deblock([file]))).map(({ length }) => length)).toEqual([270, 270]);
  });

  it("inspect finds no fault in two such files that are joined", async () => {
    const cwd = scratch();
    writeFileSync(`${cwd}/joined`, join(file, file));
    const { status, stdout } = await commandIn(cwd)("inspect joined");
    expect([status, stdout.match(/DWAP01/g).length >= 2]).toEqual([0, true]);
  });

  it("a record that lacks it is refused", async () => {
    const mixed = guide.inBinary("DWAP01", [ebcdic(prefix(1) + dwap(1)), ebcdic(dwap(2), 270)]);
    await expect(read(mixed)).rejects.toThrow("lacks the 20-byte prefix");
  });

  it("packed line feeds are found behind it", async () => {
    const text = guide.inText("DTFMTE", [join(ebcdic(prefix(1)), guide.activity())]);
    expect(await read(text)).toEqual(await read(guide.inBinary("DTFMTE", [guide.activity()])));
  });

  it("an account number that looks like one is not taken for it", async () => {
    const [{ fields }] = await read(guide.inBinary("DTFMTE", [guide.activity({ 10: "1234-5678901" })]));
    expect(fields.ipoCustomerAccount).toBe("1234-5678901");
  });
});

describe.each([
  ["DTFMTE", guide.activity()],
  ["APIBAL", guide.position()],
  ["PARTPO", guide.securityPayment()],
  ["SLRADJ", guide.loanAdjustment()],
  ["COLOAN", guide.collateral()],
])("%s behind the prefix", (name, record) => {
  const records = [1, 2].map((number) => join(ebcdic(prefix(number)), record));
  const expected = () => read(guide.inBinary(name, [record, record]));

  it("is read where the header's record length leaves the prefix out", async () => {
    const [header, trailer] = ["HDR", "TRL"].map((id) => ebcdic(control(id, name, record.length, 2)));
    expect(await read(join([header, ...records, trailer].map((each) => rdw(each))))).toEqual(await expected());
  });

  it("is read with no header", async () => {
    for (const file of [join(records), join(records.map((each) => rdw(each))), join(record, record)])
      expect(await read(file, { function: name })).toEqual(await expected());
  });
});

it("refuses fixed records with no header that are cut short", async () => {
  await expect(read(ebcdic(dwceod("000000100").repeat(2).slice(0, -200)))).rejects.toThrow(/cut short/);
});
