import Ajv from "ajv";
import { expect, it } from "vitest";
import { FILE_FUNCTIONS } from "../../../src/catalog/index.js";
import { ebcdic, hex, join, rdw } from "../../support/bytes.js";
import { dtclink } from "../../support/command.js";
import { sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

const EXAMPLE = ["--copybook", "examples/copybook/positions.cpy", "--when", "RECORD-TYPE=A:ACCOUNT-POSITION"];
const TEXT = "01 R. 05 A PIC XX. 05 B PIC X(4).";
const COUNTED = "01 R. 05 N PIC 9. 05 T PIC X OCCURS 3 DEPENDING ON N.";

function decode(copybook: string, data: Uint8Array | string, ...flags: string[]) {
  const run = dtclink(["decode", "data", "--copybook", "r.cpy", ...flags], {
    cwd: scratch({ "r.cpy": copybook, data }),
  });
  return { ...run, fields: () => run.json().map(({ fields }) => fields) };
}

it("decodes the example", () => {
  const holding = [
    { cusip: "037833100", quantity: "1200" },
    { cusip: "594918104", quantity: "-75" },
  ];
  expect(dtclink(["decode", "examples/copybook/positions.dat", ...EXAMPLE]).json()).toMatchObject([
    { function: "POSITIONS", type: "positionHeader", fields: { businessDate: "20261218" } },
    { type: "accountPosition", fields: { accountId: "00000161", cash: "1250.50", holdingCount: 2, holding } },
    { type: "accountPosition", fields: { cash: "-9.99", holding: [] } },
  ]);
});

it.each(
  Object.entries({
    fixed: ebcdic("AABB  CCDD  EEFF  "),
    RDWs: join(["AABB  ", "CCDD  ", "EEFF  "].map((text) => rdw(ebcdic(text)))),
    "lines with their spaces cut": "AABB\r\nCCDD\r\nEEFF\r\n",
    "fixed, with an editor's line end": "AABB  CCDD  EEFF  \n",
  }),
)("finds the form of a file of text fields: %s", (_, data) => {
  expect(decode(TEXT, data).fields()).toEqual([
    { a: "AA", b: "BB" },
    { a: "CC", b: "DD" },
    { a: "EE", b: "FF" },
  ]);
});

it.each(Object.entries({ padded: "1A  2BC 0   ", "end to end": "1A2BC0" }))(
  "reads counted records that are %s",
  (_, text) => {
    expect(
      decode(COUNTED, ebcdic(text))
        .fields()
        .map(({ t }) => t),
    ).toEqual([["A"], ["B", "C"], []]);
  },
);

it("names the flags where two readings fit", () => {
  const data = ebcdic("1A1B");
  expect(decode(COUNTED, data)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/--lrecl 4 or --rdw none/),
  });
  expect(decode(COUNTED, data, "--rdw", "none").fields()).toHaveLength(2);
});

it("asks where fields after a table lie, when the data could be either", () => {
  const [copybook, data] = [`${COUNTED} 05 Z PIC X.`, ebcdic("1A  Z")];
  expect(decode(copybook, data)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(/--depending/) });
  expect(decode(copybook, data, "--depending", "fixed").fields()).toEqual([{ n: 1, t: ["A"], z: "Z" }]);
  expect(decode(copybook, ebcdic("1AZ  ")).fields()).toEqual([{ n: 1, t: ["A"], z: "Z" }]);
});

it("tells the code page by the text, not by binary fields that look like ASCII", () => {
  const data = join(hex("3132333435363738"), ebcdic("OK"));
  expect(decode("01 R. 05 N PIC 9(18) COMP. 05 A PIC XX.", data).fields()[0].a).toBe("OK");
});

it("refuses a cut file, and lines longer than the copybook", () => {
  expect(decode(TEXT, ebcdic("AABB  CC"))).toMatchObject({ status: 1, stdout: "" });
  expect(decode(TEXT, "AABBBBCCCCC\nAABBBBCCCCC\n")).toMatchObject({ status: 1, stdout: "" });
});

it("gives each field of a group a CSV column", () => {
  const { stdout } = decode(
    "01 R. 05 G. 10 A PIC X. 10 B PIC 9.",
    ebcdic("A1"),
    "--format",
    "csv",
    "--function",
    "MINE",
  );
  expect(stdout).toBe("function,type,g.a,g.b,errors,problems\r\nMINE,r,A,1,,\r\n");
});

it("exits 2 on a bad copybook, or a copybook's flag without one", () => {
  expect(decode("01 R.\n05 A PIC Q.", "A")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/r\.cpy, line 2: /),
  });
  expect(dtclink(["decode", "-", "--float", "ieee"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs --copybook/),
  });
});

it("reads a DTC file by the copybook printed for it", () => {
  const file = sample("DWCEOD");
  const [own] = dtclink(["decode", "-"], { input: file }).json();
  const [copied] = decode(dtclink(["layout", "DWCEOD", "--format", "copybook"]).stdout, file).fields();
  const decimals = Object.entries(own.fields).filter(([, value]) => /^-?\d+\.\d+$|^[A-Z]/.test(String(value)));
  expect(decimals.length).toBeGreaterThan(0);
  for (const [, value] of decimals) expect(Object.values(copied)).toContain(value);
});

it.each([
  ...FILE_FUNCTIONS.map(({ name }) => ({
    name,
    flags: [name],
    records: () => dtclink(["decode", "-"], { input: sample(name) }),
  })),
  {
    name: "a copybook",
    flags: EXAMPLE,
    records: () => dtclink(["decode", "examples/copybook/positions.dat", ...EXAMPLE]),
  },
])("the schema of $name takes its records, and no other", ({ flags, records }) => {
  // The schema uses nothing that draft 7, which this validator knows, lacks.
  const valid = new Ajv().compile({
    ...JSON.parse(dtclink(["layout", ...flags, "--format", "schema"]).stdout),
    $schema: undefined,
  });
  const all = records().json();
  expect(all.filter((record) => !valid(record))).toEqual([]);
  expect(valid({ ...all[0], fields: { ...all[0].fields, stray: 1 } })).toBe(false);
});
