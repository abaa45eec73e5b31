import { describe, expect, it } from "vitest";
import { ebcdic, row } from "../support/bytes.js";
import { checked, decoded, encoded, faultsOf } from "../support/encoding.js";

const textOf = (fields: object, options = {}) =>
  encoded("MT530", [{ fields }], { format: "lines", ...options }).toString();
const LIST = { senderReference: "CMD1", command: "AUTH", scope: "LIST", referenceType: "RELA", reference: "IMS1" };
const REFUSAL = { senderReference: "CMD1", command: "RTPY", scope: "ACRM", acronym: "AAA*", status: "RTPY" };

it("puts the header blocks at the guide's positions", () => {
  const header = row(90, {
    1: "{1:F01",
    7: "00000161",
    15: "X",
    19: "0000",
    23: "000000",
    29: "}",
    30: "{2:I",
    34: "530",
    37: "INTDTC",
    45: "X",
    49: "N2}",
    52: "{3:",
    55: "{113:",
    60: "0301}",
    65: "{108:",
    70: "CMD1",
    86: "}}",
    88: "{4:",
  });
  const message = [
    header,
    ":16R:GENL",
    ":20C::SEME//CMD1",
    ":23G:NEWM",
    ":16S:GENL",
    ":16R:REQD",
    ":20C::RELA//IMS1",
    ":22F::SETT/DTCY/AUTH",
    ":22F::PROC/DTCY/LIST",
    ":16S:REQD",
    "-}",
    "",
  ].join("\r\n");
  expect(textOf(LIST)).toBe(message);
  expect(encoded("MT530", [{ fields: LIST }])).toEqual(ebcdic(message));
});

it.each([
  [
    "linkages",
    {
      senderReference: "CMD1",
      command: "XMPT",
      scope: "LIST",
      linkages: [
        { referenceType: "COMM", reference: "A1" },
        { referenceType: "TRRF", reference: "B2" },
      ],
    },
    ":20C::RELA//MULTIPLE|:22F::SETT/DTCY/XMPT|:22F::PROC/DTCY/LIST|:16R:LINK|:20C::COMM//A1|:16S:LINK|:16R:LINK|:20C::TRRF//B2|:16S:LINK|:16S:REQD|-}",
  ],
  [
    "additional information",
    {
      ...LIST,
      assetClass: "EQTS",
      transactionType: "MITS",
      isin: "US0378331005",
      quantity: "999999999",
      loanDate: "2026-12-18",
      pledgor: "00000161",
      pledgee: "00000352",
    },
    ":16R:ADDINFO|:12A::CLAS/DTCY/EQTSMITS|:35B:ISIN US0378331005|:36B::SETT//UNIT/999999999,|:98A::EFDD//20261218|:95R::MEOR//00000161|:95R::MERE//00000352|:16S:ADDINFO|-}",
  ],
  ["a safekeeper", { ...LIST, safekeepingAccount: "00000161" }, ":23G:NEWM|:97A::SAFE//00000161|:16S:GENL"],
  [
    "partial funding",
    { senderReference: "CMD1", command: "PART", scope: "ACRM", acronym: "AAA*", fundingAmount: "999999999999.99" },
    ":16R:ADDINFO|:35B:/XX/ACRM AAA*|:36B::SETT//FAMT/999999999999,99|:16S:ADDINFO|-}",
  ],
  [
    "a refusal to pay",
    { ...REFUSAL, contactName: "Example Desk", contactPhone: "2125550100", reason: "ISSUER NOT FUNDED" },
    ":95Q::MEOR//Example Desk|2125550100|:16S:ADDINFO|:16R:STAT|:25D::IPRC//RTPY|:16R:REAS|:24B::RTPY//NARR|:70D::REAS//ISSUER NOT FU|NDED|:16S:REAS|:16S:STAT|-}",
  ],
])("writes and reads %s", async (_, fields, lines) => {
  expect(textOf(fields)).toContain(`\r\n${lines.replaceAll("|", "\r\n")}\r\n`);
  expect(await decoded(Buffer.from(textOf(fields)))).toMatchObject([{ function: "MT530", fields }]);
});

it.each(["ISSUER FAILED TO FUND", "CLIENT ERROR ON OUR SIDE"])("keeps the space where %s breaks", async (reason) => {
  expect(await decoded(Buffer.from(textOf({ ...REFUSAL, reason })))).toMatchObject([{ fields: { reason } }]);
});

it("writes a quantity with no more digits than it has", () => {
  expect(textOf({ ...LIST, quantity: "0000000000100.00" })).toContain("UNIT/100,\r\n");
});

const funding = (fundingAmount: string) => ({ ...REFUSAL, status: null, command: "PART", fundingAmount });

it.each([
  ["100", "100,"],
  ["0100.00", "100,"],
  ["100.5", "100,50"],
  ["0.05", "0,05"],
])("writes the funding amount %s as %s", (given, written) => {
  expect(textOf(funding(given))).toContain(`FAMT/${written}\r\n`);
});

it.each(["1000000000000", "1.005"])(
  "refuses the funding amount %s, since DTC takes 12 digits and cents",
  async (given) => {
    expect(await faultsOf(() => textOf(funding(given)))).toMatchObject([{ rule: "fundingAmount.fits" }]);
  },
);

it.each([
  [{ scope: "GLBL", reference: null, referenceType: null }, [expect.stringMatching(/field reference: .*mandatory/)]],
  [{ command: "PATH" }, [expect.stringMatching(/field quantity: is blank/)]],
  [{ command: "PATH", quantity: "5" }, []],
  [{ ...REFUSAL, reference: null, referenceType: null }, []],
])("warns as is due of %j", async (fields, warnings) => {
  expect((await checked("MT530", [{ ...LIST, ...fields }])).warnings).toEqual(warnings);
});

it("takes a participant's signon as the sender, but not a group's", async () => {
  expect(textOf(LIST, { addressee: undefined, signon: "352" })).toContain("{1:F0100000352X");
  expect(await faultsOf(() => textOf(LIST, { addressee: undefined, signon: "G123" }))).toMatchObject([
    { field: "sender" },
  ]);
});

it.each([
  ["AUTH UNAU XMPT UXMP", "GLBL ASTN LIST"],
  ["CANC PENC PENH PENB PENA CPRI FREL VREL FEDR FRAP VRAP FEDA QIBA QIBD", "LIST"],
  ["PATH PXMP RAUT RRVS", "LIST SECU"],
  ["RCAN RLSD", "ASTN LIST SECU"],
  ["MODE", "GLBL ASTN ACTV PASS"],
  ["PAUS UNPS", "GLBL"],
  ["FULL PART RTPY TRTP", "ACRM"],
  ["PNCL", "LIST ACRM"],
])("gives %s the scopes %s", async (commands, scopes) => {
  for (const command of commands.split(" ")) {
    const allowed = [];
    for (const scope of ["GLBL", "ASTN", "LIST", "SECU", "ACTV", "PASS", "ACRM"]) {
      const faults = await faultsOf(() => textOf({ ...LIST, command, scope }));
      if (!faults.some(({ field }) => field === "scope" || field === "command")) allowed.push(scope);
    }
    expect(allowed.join(" "), command).toBe(scopes);
  }
});

describe("user text", () => {
  const fields = [
    "sender",
    "receiver",
    "submitterKey",
    "senderReference",
    "safekeepingAccount",
    "referenceType",
    "reference",
    "command",
    "scope",
    "assetClass",
    "transactionType",
    "isin",
    "acronym",
    "contactName",
    "contactPhone",
    "pledgor",
    "pledgee",
    "status",
    "reason",
  ];

  it.each(["A\r\n:23G:CANC", "A\n-}", "A\r-}", "A\x85-}", "A…-}", "A\u2028B", "A}}{", "-}", "{1:F"])(
    "cannot hold %j",
    async (attack) => {
      for (const field of fields) {
        const faults = await faultsOf(() => encoded("MT530", [{ fields: { ...REFUSAL, [field]: attack } }]));
        const judge = { referenceType: "reference", transactionType: "assetClass" }[field] ?? field;
        expect(
          faults.some((fault) => [field, judge].includes(fault.field)),
          field,
        ).toBe(true);
      }
      for (const linkage of [
        { referenceType: "COMM", reference: attack },
        { referenceType: attack, reference: "A" },
      ])
        expect(
          await faultsOf(() => encoded("MT530", [{ fields: { ...LIST, reference: "MULTIPLE", linkages: [linkage] } }])),
        ).toContainEqual(expect.objectContaining({ field: "linkages" }));
    },
  );

  it.each([":16S:REAS", "-"])("cannot start a reason's second line with %s", async (attack) => {
    expect(await faultsOf(() => textOf({ ...REFUSAL, reason: `THIRTEEN.LONG${attack}` }))).toMatchObject([
      { field: "reason" },
    ]);
  });

  it("that looks like a tag stays inside its own", async () => {
    const [{ fields }] = await decoded(Buffer.from(textOf({ ...REFUSAL, contactName: ":16S:ADDINFO" })));
    expect(fields).toMatchObject({ contactName: ":16S:ADDINFO", status: "RTPY" });
  });
});
