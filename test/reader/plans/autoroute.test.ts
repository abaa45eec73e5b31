import { describe, expect, it } from "vitest";
import { deblock, decodeStream, parseCopybook } from "../../../src/index.js";
import { survey } from "../../../src/reader/survey.js";
import { SECURITIES, SECURITY_COPYBOOK, routedHeader, routedLines, routedTrailer } from "../../support/autoroute.js";
import { chunked, collect, ebcdic, join, rdw } from "../../support/bytes.js";

const layout = parseCopybook(SECURITY_COPYBOOK);
const cusips = async (bytes: Buffer) =>
  (await collect(decodeStream(chunked(bytes, [97]), { layout }))).map(({ fields }) => fields.cusip);
const CUSIPS = ["037833100", "594918104", "459200101"];
const OTHER_PRODUCT = { 47: "02040001" };

const FORMS = {
  "lines with their spaces cut": (lines: string[]) =>
    Buffer.from(lines.map((line) => `${line.trimEnd()}\r\n`).join("")),
  "padded lines": (lines: string[]) => Buffer.from(lines.map((line) => `${line.padEnd(150)}\n`).join("")),
  "fixed records": (lines: string[]) => join(lines.map((line) => ebcdic(line, 150))),
  "fixed records longer than the layout": (lines: string[]) =>
    Buffer.from(lines.map((line) => line.padEnd(700)).join("")),
  "records behind descriptors": (lines: string[]) => join(lines.map((line) => rdw(ebcdic(line, 150)))),
};

describe.each(Object.entries(FORMS))("the 1TRANS envelope around %s", (_, fileOf) => {
  const [header, ...rest] = routedLines();

  it("gives the data alone", async () => {
    expect(await cusips(fileOf(routedLines()))).toEqual(CUSIPS);
    expect(await collect(deblock([fileOf(routedLines())]))).toHaveLength(3);
    expect(await cusips(fileOf([...routedLines(), ...routedLines()]))).toEqual([...CUSIPS, ...CUSIPS]);
    expect(await cusips(fileOf([routedHeader(0), routedTrailer(2)]))).toEqual([]);
  });

  it("needs no trailer of a product that is not known to have one", async () => {
    expect(await cusips(fileOf([routedHeader(3, OTHER_PRODUCT), ...SECURITIES]))).toEqual(CUSIPS);
  });

  it.each([
    ["the trailer counts 5 records with the header and itself, and the file has 4", [header, ...rest.slice(1)]],
    ["the header counts 4 records, and the file has 3", [routedHeader(4), ...rest]],
    ["the header counts 3 records, and the file has 2", [routedHeader(3, OTHER_PRODUCT), ...SECURITIES.slice(1)]],
    ["ends with no trailer", [header, ...SECURITIES]],
    ["before the file has ended", [header, SECURITIES[0], ...routedLines()]],
    ["more data follows the trailer", [...routedLines(), SECURITIES[0]]],
    ["the header is damaged at position 65", [routedHeader(3, { 65: "0000000X3" }), ...rest]],
  ])("refuses a file in which %s", async (reason, lines) => {
    await expect(cusips(fileOf(lines))).rejects.toThrow(reason);
  });
});

it("takes the 80-byte header of RJE, and records that start with spaces", async () => {
  const lines = [routedHeader(2, OTHER_PRODUCT).slice(0, 80), "   FIRST", "   SECOND"];
  const records = await collect(deblock([Buffer.from(lines.map((line) => line.padEnd(80)).join(""))]));
  expect(records.map(String)).toEqual(lines.slice(1).map((line) => line.padEnd(80)));
});

it("names the product, which needs a layout only to be decoded", async () => {
  const file = FORMS["padded lines"](routedLines());
  const { dataSets, faults } = await survey([file], "file", {});
  expect(faults).toEqual([]);
  expect(dataSets[0].files).toMatchObject([
    {
      function: "02772483",
      records: 3,
      header: { form: "AutoRoute", creationDate: "2026-12-17", loadTime: "09:00:00" },
    },
  ]);
  await expect(collect(decodeStream([file]))).rejects.toThrow("no layout for its product, 02772483");
});

it("leaves alone a user's record that only starts like the header", async () => {
  expect(await cusips(Buffer.from("1TRANSFER1".padEnd(150, "X")))).toEqual(["TRANSFER1"]);
});
