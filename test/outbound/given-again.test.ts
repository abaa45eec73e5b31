import { describe, expect, it } from "vitest";
import { GUIDE_RECORDS, inputOf, inputWith } from "../catalog/input/guide-records.js";
import { row } from "../support/bytes.js";
import { dtclink } from "../support/command.js";
import { checked, decoded, faultsOf, linesOf } from "../support/encoding.js";

const textsOf = (name: string) => GUIDE_RECORDS[name].map(({ text }) => text);
const decodedLines = (lines: string[]) => decoded(Buffer.from(`${lines.join("\n")}\n`));
const rejected = (text: string, code: string) => `?${text.slice(1)}${code.padEnd(40)}`;

describe("a returned CF2DAR payment", () => {
  const [sent] = textsOf("CF2DAR");
  const key = { 8: "0161", 20: "122126", 26: "CF2DAR", 32: "007", 35: "A", 36: "T" };
  const answer = [
    row(130, { 1: "CTL", ...key, 37: "100", 40: "00000001", 48: "140509", 54: "140511" }),
    row(130, { 1: sent.replace("20261221", "20261321"), 101: "00000040000" }),
    row(130, { 1: "ADT", 8: "0161", 12: "CF2DAR", 18: "007", 21: "00000001", 29: "00999999999999999" }),
  ];

  it("is refused until its unreadable field has a value, and then goes with a warning about the others", async () => {
    const [, payment] = await decodedLines(answer);
    expect(await faultsOf(() => checked("CF2DAR", [payment]))).toMatchObject([{ field: "problems" }]);
    payment.fields.payableDate = "2026-12-21";
    const result = await checked("CF2DAR", [payment]);
    expect([linesOf(result), result.warnings]).toEqual([
      [sent],
      [expect.stringMatching(/other payments must be sent again/)],
    ]);
    expect(result.digests[1]).toBe((await checked("CF2DAR", inputOf("CF2DAR"))).digests[1]);
  });

  it("goes from the CSV of the whole answer", async () => {
    const input = `${answer.join("\n").replace("20261321", "20261222")}\n`;
    const csv = dtclink(["decode", "-", "--format", "csv"], { input }).stdout.replace("2026-12-22", "2026-12-21");
    const result = await checked("CF2DAR", csv);
    expect(linesOf(result)).toEqual([sent]);
    expect(result.warnings.join("\n")).toMatch(/control record.*left out[^]*audit record.*left out/);
  });
});

describe("IIDATA", () => {
  const [common, detail, trailer] = textsOf("IIDATA");
  const numbered = (text: string) => `${text.slice(0, 28)}987654321${text.slice(37)}`;
  const lone = (blockReference: string) => ({
    type: "trailer",
    transactionType: "1",
    submittingInstitution: "54321",
    blockReference,
  });

  it("goes again without DTC's control number and output fields", async () => {
    const records = await decodedLines([
      row(469, { 1: `*${numbered(common).slice(1)}`, 451: "00000353", 460: "00000354", 468: "21" }),
      row(555, { 1: `*${numbered(detail).slice(1)}`, 501: "1", 546: "00000358", 554: "21" }),
    ]);
    expect(linesOf(await checked("IIDATA", records))).toEqual([common, detail, trailer]);
  });

  it("refuses an output field in a record that DTC did not return", async () => {
    expect(await faultsOf(() => checked("IIDATA", inputWith("IIDATA", "detail", { matched: "1" })))).toMatchObject([
      { field: "matched" },
    ]);
  });

  it("takes a returned detail alone, with a warning, or as an error replacement with its control number", async () => {
    const [returned] = await decodedLines([rejected(numbered(detail), "CAAH9AAN")]);
    const alone = await checked("IIDATA", [returned]);
    expect([linesOf(alone), alone.warnings]).toEqual([[detail], [expect.stringMatching(/error replacement/)]]);
    returned.fields.substitution = "R";
    const [substitution] = inputWith("IIDATA", "common", { transactionType: "4" });
    expect(linesOf(await checked("IIDATA", [substitution, returned]))[1].slice(26, 37)).toBe("RD987654321");
  });

  it("takes the trailers that DTC's warnings ask for, alone or after a closed set", async () => {
    expect(linesOf(await checked("IIDATA", [lone("BLOCK0000001")]))).toEqual([trailer]);
    const lines = linesOf(await checked("IIDATA", [lone("A"), lone("B"), ...inputOf("IIDATA"), lone("C")]));
    expect(lines.map((line) => line[27] + line[45] + line[46].trim())).toEqual(["LA", "LB", "CBL", "DBL", "LBL", "LC"]);
  });
});

describe("MMB", () => {
  const returned = () => decodedLines(textsOf("MMICDI").map((text) => rejected(text, "GAAAMAAE")));
  const [, issuance, draft, commodity] = inputOf("MMICDI");

  it("takes a returned issuance in its place, or alone with a warning", async () => {
    const [, back] = await returned();
    expect(linesOf(await checked("MMICDI", [back, draft, commodity]))).toEqual(textsOf("MMICDI"));
    const alone = await checked("MMICDI", [back]);
    const [header, data] = linesOf(alone);
    expect([header.slice(51, 55), data.slice(832, 840)]).toEqual(["2000", "00000000"]);
    expect(alone.warnings).toEqual([expect.stringMatching(/If it had drafts, give them/)]);
  });

  it("counts a returned transaction afresh when a draft has been added", async () => {
    const records = await returned();
    const [header, data] = linesOf(await checked("MMICDI", records.toSpliced(4, 0, draft, commodity)));
    expect([header.slice(51, 55), data.slice(832, 840)]).toEqual(["1002", "00000002"]);
  });

  it("says what a returned draft needs around it", async () => {
    await expect(checked("MMICDI", (await returned()).slice(2, 4))).rejects.toThrow(/takes a transaction whole/);
  });

  it("numbers drafts on through the issuances of one CUSIP", async () => {
    const other = { ...issuance, fields: { ...issuance.fields, cusip: "037833100" } };
    const lines = linesOf(
      await checked(
        "MMICDI",
        [issuance, other, issuance].flatMap((each) => [each, draft, commodity]),
      ),
    );
    expect(
      lines
        .filter((line) => /^Q[DC]/.test(line.slice(26)))
        .map((line) => line.slice(40, 43))
        .join(),
    ).toBe("001,001,001,001,002,002");
  });
});

it("numbers BDS trailing documents within the deposit that each names", async () => {
  const of = (branchSequence: string) => inputWith("BDSDEP", "trailingDocument", { branchSequence }).at(-1);
  const lines = linesOf(await checked("BDSDEP", [of("7"), of("7"), of("8"), of("7")]));
  expect(lines.map((line) => line.slice(48, 55))).toEqual(["0007001", "0007002", "0008001", "0007003"]);
});
