import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { INPUT_FUNCTIONS, inputFunction } from "../../../src/outbound/functions.js";
import { aws, ebcdic, join, rdw, row } from "../../support/bytes.js";
import { dtclink } from "../../support/command.js";
import { FLAGS, cardsOf, decoded, encoded, env } from "../../support/encoding.js";
import { GUIDE_RECORDS, inputOf } from "./guide-records.js";

const textOf = (name: string, records, options = {}) =>
  encoded(name, records, { format: "lines", ...options })
    .toString()
    .split("\n")
    .slice(0, -1);
const withCountsAsText = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === "number" ? String(each) : each)));

const TRANSMISSION = [
  row(100, { 1: "PSW", 4: "0161", 10: "SECRET", 16: "CF2DAR", 22: "007" }),
  row(100, { 1: "HDR", 8: "0161", 20: "122126", 26: "CF2DAR", 32: "007", 35: "A", 36: "T" }),
  GUIDE_RECORDS.CF2DAR[0].text,
  row(100, { 1: "TLR", 8: "0161", 12: "CF2DAR", 18: "007", 21: "00000001", 29: "00999999999999999" }),
];

describe.each(Object.entries(GUIDE_RECORDS))("%s", (name, records) => {
  const expected = name === "CF2DAR" ? TRANSMISSION : records.map(({ text }) => text);

  it("writes every record type as the guide's tables have it", () => {
    expect(records.map(({ type }) => type).sort()).toEqual([...inputFunction(name).types].sort());
    expect(textOf(name, inputOf(name))).toEqual(expected);
    expect(encoded(name, inputOf(name))).toEqual(ebcdic(expected.join("")));
  });

  it("reads the same bytes back", async () => {
    expect(withCountsAsText(await decoded(ebcdic(expected.join(""))))).toMatchObject(inputOf(name));
  });
});

describe("a CF2DAR transmission", () => {
  it.each([
    ["cards", ebcdic(cardsOf(TRANSMISSION).join(""))],
    ["tape", aws(ebcdic(TRANSMISSION.join("")), null, null)],
    ["rdw", join(TRANSMISSION.map((text) => rdw(ebcdic(text))))],
  ])("is framed as %s", (format, bytes) => {
    expect(encoded("CF2DAR", inputOf("CF2DAR"), { format })).toEqual(bytes);
  });

  it("has an exact total, beyond what a float holds", () => {
    const trailer = textOf("CF2DAR", Array(99).fill(inputOf("CF2DAR")[0])).at(-1);
    expect(trailer.slice(20, 45)).toBe("00000099" + "98999999999999901");
  });

  it("is refused when its total does not fit the trailer", () => {
    expect(() => encoded("CF2DAR", Array(101).fill(inputOf("CF2DAR")[0]))).toThrow(/trailer record's totalAmount/);
  });

  it.each([
    [{ mode: undefined }, /no default/],
    [{ signon: "X161" }, /signon/],
    [{ transmissionId: 0 }, /transmission id/],
    [{ password: "TOOLONG" }, /password must be/],
    [{ password: undefined }, /DTCLINK_CF2_PASSWORD/],
  ])("is refused with %o", (options, message) => {
    expect(() => encoded("CF2DAR", inputOf("CF2DAR"), options)).toThrow(message);
  });
});

describe("what dtclink fills in", () => {
  const changed = (name: string, index: number, fields: object) => {
    const records = inputOf(name);
    Object.assign(records[index].fields, fields);
    return records;
  };

  it.each([
    [
      "a when-issued trade's settlement date as zeros",
      "IIDATA",
      0,
      { settlementType: "2", settlementDate: null },
      107,
      "00000000",
    ],
    ["a SEDOL behind two zeros", "IIDATA", 0, { numberingSystem: "GB", securityId: "0263494" }, 117, "  000263494 "],
    [
      "an ISIN across its field",
      "IIDATA",
      0,
      { numberingSystem: "IS", securityId: "US0378331005" },
      117,
      "US0378331005",
    ],
    [
      "a short number at the third place, once",
      "IIDATA",
      0,
      { numberingSystem: "DE", securityId: "  865985" },
      117,
      "  865985    ",
    ],
    ["a non-ID step-in broker", "IIDATA", 1, { stepInBroker: null, nonIdStepInBroker: "EXMP" }, 388, "        EXMP"],
    ["zeros before a certificate number", "BDSDEP", 1, { certificateNumber: "AB1" }, 101, "000000000AB1"],
    ["zeros before a participant", "BDSDEP", 0, { toParticipant: "352" }, 373, "00000352"],
    ["spaces before a box", "BDSDEP", 0, { originationBox: "17" }, 359, "     17"],
    ["a plus before an index's missing spread", "MMICDI", 1, { incomeSpread: null }, 579, "+0000"],
  ])("%s", (_, name, index, fields, position, bytes) => {
    expect(textOf(name, changed(name, index, fields))[index].substr(position - 1, bytes.length)).toBe(bytes);
  });

  it("a cancellation's CUSIP in its place, and no trailer", () => {
    const [common] = changed("IIDATA", 0, { transactionType: "3", reason: "011", securityId: "037833100" });
    expect(textOf("IIDATA", [common]).map((text) => text.slice(116, 128))).toEqual(["  037833100 "]);
  });

  it.each([
    ["MMICDI", ["header", "trailer"]],
    ["IIDATA", ["trailer"]],
    ["ANEINP", ["endOfUnit"]],
  ])("%s's %j", (name, types) => {
    const given = inputOf(name).filter(({ type }) => !types.includes(type));
    expect(textOf(name, given)).toEqual(GUIDE_RECORDS[name].map(({ text }) => text));
  });

  it("a second record for a fifteenth commodity", () => {
    const commodities = Array.from({ length: 15 }, (_, index) => ({
      name: `C${index + 1}`,
      origination: "BR",
      destination: "NY",
    }));
    const [, , draft, first, second] = textOf("MMICDI", changed("MMICDI", 3, { commodities }));
    expect([draft.substr(402, 3), first.substr(823, 3), second.substr(43, 3)]).toEqual(["015", "C14", "C15"]);
  });

  it("one end of unit for each participant, after its own records", () => {
    const of = (deliverer: string) => changed("ANEINP", 0, { deliverer })[0];
    expect(
      textOf("ANEINP", [of("161"), of("352"), of("161")]).map((text) => text.slice(2, 8) + text.slice(23, 26)),
    ).toEqual(["ANEINP161", "ANEINP161", "ANELUW161", "ANEINP352", "ANELUW352"]);
  });
});

describe("the examples", () => {
  const files = readdirSync("examples/input");

  it("cover every function", () => {
    expect([...new Set(files.map((file) => file.split(".")[0].toUpperCase()))]).toEqual(
      INPUT_FUNCTIONS.map(({ dtc }) => dtc.name),
    );
  });

  it.each(files)("%s is accepted", async (file) => {
    const name = file.split(".")[0];
    const remarks = file.endsWith(".xlsx") ? ["--ignore-column", "Remarks"] : [];
    const run = dtclink(["encode", name, `examples/input/${file}`, ...FLAGS, ...remarks], { env });
    expect([run.stderr, run.status]).toEqual([expect.not.stringContaining("warning"), 0]);
    expect((await decoded(run.bytes))[0].function).toBe(name.toUpperCase());
  });
});
