/** Messages spelled out from the tables of DTC's output guides, with the habits of its own examples. */
import { expect, it } from "vitest";
import { sampleIsoFile } from "../../src/simulator/iso-messages.js";
import { decoded } from "../support/encoding.js";

const block = (name: string, ...lines: string[]) => [`:16R:${name}`, ...lines, `:16S:${name}`].join("|");
const links = (...all: string[]) => all.map((each) => block("LINK", `:20C::${each}`));
const general = (purpose: string, ...rest: string[]) =>
  block("GENL", ":20C::SEME//00000F          ", `:23G:${purpose}`, ":98C::PREP//20261221101500", ...rest);
const status = (text: string, ...reasons: string[]) =>
  block("STAT", `:25D::${text}`, ...reasons.map((each) => block("REAS", each)));

async function read(type: string, ...body: string[]) {
  const header = `{1:F0100000161XXXX0001000001}{2:O${type}0000000000DTCYUS33XXXX00000000002612211015N}{3:{113:0301}{108:0001000001000000}{115:00000000000}}{4:`;
  const [record] = await decoded(Buffer.from([header, ...body, "-}"].join("|").replaceAll("|", "\r\n")));
  expect(record.problems).toBeUndefined();
  return record;
}

const SIDES = [
  block(
    "SETPRTY",
    ":95R::DEAG/DTCYPART/00000161",
    ":95Q::DEI1/FIRST/BANK|LONDON",
    ":95R::DEI2/OCCX123",
    ":97A::SAFE//D1",
  ),
  block("SETPRTY", ":95R::REAG/DTCYPART/00000352", ":95Q::REI1//OTHER", ":95R::REI2/OCCX/456", ":97A::SAFE//R1"),
  block("SETPRTY", ":95P::PSET//DTCYUS33"),
];
const PARTIES = {
  ...{ deliverer: "00000161", delivererIntermediary1: "FIRST/BANK\nLONDON", delivererIntermediary2: "123" },
  ...{ receiver: "00000352", receiverIntermediary1: "OTHER", receiverIntermediary2: "456" },
  ...{ delivererAccount: "D1", receiverAccount: "R1", placeOfSettlement: "DTCYUS33" },
};
const LINKS = links("RELA//IMS1", "COMM//W202635500000001", "COMM//123456789", "TRRF//OURS", "PREV//IMS0");
const REFERENCES = {
  ...{ imsTransactionId: "IMS1", obligationWarehouseNumber: "W202635500000001", idControlNumber: "123456789" },
  ...{ delivererReference: "OURS", reclaimedTransactionId: "IMS0", claimId: null, trackingNumber: "00000F" },
};

it.each([
  ["544", "RECE"],
  ["545", "RECE"],
  ["546", "DELI"],
  ["547", "DELI"],
])("reads an MT%s, which keeps its type, header and sequences", async (type, side) => {
  const dates = ":98A::SETT//20261218|:98A::TRAD//20261217|:98A::ESET//20261221";
  const record = await read(
    type,
    general("NEWM", ...LINKS),
    block("TRADDET", dates, ":35B:ISIN US0378331005", block("FIA", ":92A::CUFC//0,5"), ":22F::RPOR/DTCY/DBLN"),
    block("FIAC", ":36B::ESTT//UNIT/1500,", ":97A::SAFE//00000161"),
    block(
      "SETDET",
      ":22F::STCO/DTCY/PTAY|:22F::STCO/DTCYACTV0026|:22F::SETR/DTCYREAS/0010",
      ...SIDES,
      block("AMT", ":19A::ESTT//USD9999999999,99"),
    ),
    block("OTHRPRTY", ":95R::TRAG/DTCY/THIRD"),
  );
  expect(record).toMatchObject({ function: `MT${type}`, type: "message" });
  expect(record.fields.sequences).toHaveLength(5);
  expect(record.fields).toMatchObject({
    ...{ ...REFERENCES, ...PARTIES, side, header: { messageType: type }, updateTime: "10:15:00" },
    ...{ settlementDate: "2026-12-18", tradeDate: "2026-12-17", actualSettlementDate: "2026-12-21" },
    ...{ cusip: "037833100", cmoFactor: "0.5", dueBill: "DBLN", quantity: "1500", safekeepingAccount: "00000161" },
    ...{ protectedAccount: "PTAY", ipo: null, activityCode: "0026", reasonCode: "0010", reasonMeaning: "Stock loan" },
    ...{ settlementAmount: "9999999999.99", currency: "USD", thirdParty: "THIRD" },
  });
});

it("reads the indicators of a pledge's MT547", async () => {
  const indicators = ":22F::STCO/DTCY/IPON|:22F::STCO/DTCY/PTAN|:22F::SETS/DTCY/0002|:22F::COLA/DTCY/0007";
  expect((await read("547", general("NEWM"), block("SETDET", indicators))).fields).toMatchObject({
    ...{ ipo: "IPON", protectedAccount: "PTAN", releaseTypeMeaning: "Substitution of collateral" },
    ...{ releaseType: "0002", hypothecation: "0007", hypothecationMeaning: "Repo account" },
  });
});

it("reads the long form", async () => {
  const { fields } = await read(
    "548",
    general("INST", ...LINKS, status("SETT/DTCY/RGRN", ":24B::PEND/DTCY/A001")),
    block(
      "SETTRAN",
      ":22F::SETR/DTCYREAS/0010|:22F::STCO/DTCY/TRDP|:22F::SETS/DTCY/LVL2|:98A::TRAD//20261217",
      block("SETPRTY", ":95R::DEI1/DTCYPARTONE"),
      ...SIDES,
      block("SETPRTY", ":95R::REI1/DTCYPART/TWO"),
    ),
  );
  expect(fields).toMatchObject({
    ...{ form: "long", ...REFERENCES, ...PARTIES, delivererThirdParty: "ONE", receiverThirdParty: "TWO" },
    ...{ reasonCode: "0010", actionCode: null, thirdPartyStatus: "TRDP", cnsLevel: "LVL2", tradeDate: "2026-12-17" },
    reasons: [{ code: "A001", meaning: "Pending" }],
  });
});

it("reads a claim's payment order as DTC's examples have it", async () => {
  const { fields } = await read(
    "548",
    general("INST", ...links("RELA//IMS1", "COMM//C202635500000007"), status("SETT/DTCY/XPRS")),
    block(
      "SETTRAN",
      ":35B:ISIN  US0378331005|:36B::SETT//UNIT/0,|:19A::SETT//USD12,34|:22F::SETR/DTCYREAS/00SC",
      ":22F::STCO/DTCYISRC/CCCM|:22F::STCO/DTCYACTV/0078|:70E::SPRO//CREF1;DREF2|3;ID4      |          ",
    ),
  );
  expect(fields).toMatchObject({
    ...{ actionCode: null, reasonCode: "00SC", reasonMeaning: expect.stringContaining("ClaimConnect") },
    ...{ claimId: "C202635500000007", idControlNumber: null, status: "XPRS", statusMeaning: null },
    ...{ cusip: "037833100", quantity: "0", settlementAmount: "12.34", narrative: "CREF1;DREF2\n3;ID4" },
  });
});

it("reads the accounting and short forms", async () => {
  const start = general("INST", ...links(" TRRF//OURS"), status("SETT/DTCY/SUBO"));
  expect((await read("548", start)).fields).toMatchObject({ form: "short", delivererReference: "OURS" });
  expect((await read("548", start, block("SETTRAN", ":22F::SETR/DTCY/OVRL"))).fields).toMatchObject({
    ...{ form: "accounting", actionCode: "OVRL", reasonCode: null, statusMeaning: "Submitted to the optimizer" },
  });
});

it("reads the linkage of the IPRC form as the sender's reference", async () => {
  const rejected = status("IPRC/DTCY/RJCI", ":24B::REJT/DTCY/A001|:70D::REAS//BAD ISIN", ":24B::REJT/DTCY/A002");
  expect((await read("548", general("INST", ...links("RELA//OURS"), rejected))).fields).toMatchObject({
    ...{ form: "iprc", senderReference: "OURS", imsTransactionId: null, statusMeaning: "Rejected by IMS" },
    reasons: [{ meaning: "BAD ISIN" }, { code: "A002", meaning: "Rejected" }],
  });
});

it("reads the confirmation of a command", async () => {
  const { fields } = await read(
    "548",
    general("NEWM", status("SETT/DTCYSTAT/NACT", ":24B::RJET/DTCYREAS/ANFF|:70D::REAS//SEE DESK")),
    block("SETTRAN", ":35B:/XX/AAA*|:36B::SETT//UNIT/2500,75|:22F::SETR/DTCYFUND/PART"),
  );
  expect(fields).toMatchObject({
    ...{ form: "confirmation", acronym: "AAA*", fundingAmount: "2500.75", fundingType: "PART", actionCode: null },
    reasons: [{ codeMeaning: "The acronym is not funded in full", qualifierMeaning: "Rejected", meaning: "SEE DESK" }],
  });
});

it("gives a meaning to every status of the guides, and none under another issuer", async () => {
  const meaningOf = async (text: string) => (await read("548", general("INST", status(text)))).fields.statusMeaning;
  const listed =
    "AUTH CANA CANC MAKD NAL1 NAL2 PDRI PDRP PREA PREX RATP RAUT RDPR RGRN RJCF RJCT RJCI RLSD RSUB SUBA UNPR XMPT XPER RXMP PNDS SUBO CANS";
  for (const code of listed.split(" ")) expect(await meaningOf(`SETT/DTCY/${code}`), code).not.toBeNull();
  for (const code of ["RCVD", "ACPT", "NACT", "INFO"]) expect(await meaningOf(`SETT/DTCYSTAT/${code}`)).not.toBeNull();
  for (const text of ["SETT/DTCYSTAT/MAKD", "SETT/XXXX/MAKD"]) expect(await meaningOf(text)).toBeNull();
});

it("takes no indicator from another issuer", async () => {
  const details = block("SETTRAN", ":22F::SETR//TRAD|:22F::SETS/XXXX/LVL1|:22F::STCO/XXXX/TRDP");
  expect((await read("548", general("INST"), details)).fields).toMatchObject({
    ...{ actionCode: null, reasonCode: null, cnsLevel: null, thirdPartyStatus: null },
  });
});

it.each(["MT542", "MT543", "MT544", "MT545", "MT546", "MT547", "MT548"])(
  "simulates %s alike in EBCDIC and ASCII",
  async (name) => {
    const [records, again] = await Promise.all(
      ["ndm", "ftp"].map((form) =>
        decoded(Buffer.concat([...sampleIsoFile(name, { form, count: 5, seed: 1, day: "2026-12-21" })])),
      ),
    );
    expect(again).toEqual(records);
    expect(records.map((each) => [each.function, each.problems])).toEqual(Array(5).fill([name, undefined]));
    expect(records[0].fields).toMatchObject({ cusip: expect.any(String), settlementDate: "2026-12-21" });
    const kinds = { MT542: "DO02 DO04 DO06 DO08 DO02", MT543: "DO01 DO03 DO05 DO01 DO03" }[name];
    if (kinds) expect(records.map(({ fields }) => fields.businessTransaction).join(" ")).toBe(kinds);
    if (name === "MT548")
      expect(records.map(({ fields }) => fields.form)).toEqual(["long", "accounting", "short", "iprc", "confirmation"]);
  },
);
