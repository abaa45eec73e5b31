/** Each expected message is spelled out from the tables of DTC's "Deliver Order Input". */
import { expect, it } from "vitest";
import { checked, decoded, encoded, faultsOf } from "../support/encoding.js";

const ORDER = {
  ...{ senderReference: "Ref1", settlementDate: "2026-12-21", isin: "US0378331005" },
  ...{ quantity: "1500", reasonCode: "40", receiver: "352" },
};

const AS_LINES = { format: "lines" };

const block = (name: string, lines: string) => `:16R:${name}|${lines}|:16S:${name}`;

function spelled(type: string, kind: string, parts) {
  const { links = "", traded = "", factor = "", trade = "", conditions = "", indicators = "" } = parts;
  const { deliverer = "", receiver = "", amount = "", others = "" } = parts;
  return `{1:F0100000161X   0000000000}{2:I${type}00000352X   N2}{3:{113:0301}{108:REF1            }}{4:
    :16R:GENL|:20C::SEME//Ref1|:23G:NEWM|${links}|:16S:GENL
    :16R:TRADDET|:98A::SETT//20261221|${traded}|:35B:ISIN US0378331005|${factor}|:22F::PROC/DTCY/${kind}|${trade}|:16S:TRADDET
    :16R:FIAC|:36B::SETT//UNIT/1500,|:97A::SAFE//00000161|:16S:FIAC
    :16R:SETDET|${conditions}|:22F::SETR/DTCYREAS/0040|${indicators}
    :16R:SETPRTY|:95R::DEAG/DTCYPART/00000161|${deliverer}|:16S:SETPRTY
    :16R:SETPRTY|:95R::REAG/DTCYPART/00000352|${receiver}|:16S:SETPRTY
    :16R:SETPRTY|:95P::PSET//DTCYUS33|:16S:SETPRTY|${amount}|:16S:SETDET|${others}|-}|`.replace(/(\||\n *)+/g, "\r\n");
}

const PLAIN = [
  {
    ...{ imsTransactionId: "IMS1", partnerReference: "ABCDEFGH12345678", idControlNumber: "123456789" },
    ...{ cmoFactor: "0.123456789012", dueBill: "DBLN", narrative: `${"LINE 1".padEnd(35)}LINE 2` },
    ...{ settleTodayOnly: "STOY", protectedAccount: "PTAY", preventPend: "pndy" },
    ...{ delivererAccount: "D1", receiverAccount: "R1", thirdParty: "THIRD" },
  },
  {
    links: ["RELA//IMS1", "COMM//ABCDEFGH12345678", "PCTI//123456789       "]
      .map((each) => block("LINK", `:20C::${each}`))
      .join("|"),
    factor: block("FIA", ":92A::CUFC//0,123456789012"),
    trade: ":22F::RPOR/DTCY/DBLN|:70E::SPRO//LINE 1|LINE 2",
    conditions: ":22F::STCO/DTCY/STOY|:22F::STCO/DTCY/PTAY",
    indicators: ":22F::SETS/DTCY/PNDY",
    deliverer: ":97A::SAFE//D1",
    receiver: ":97A::SAFE//R1",
    others: block("OTHRPRTY", ":95R::TRAG/DTCY/THIRD"),
  },
];
const ADR = [
  {
    ...{ obligationWarehouseNumber: "W202635500000001", certification: "CERY" },
    ...{ institutionAccount: "A1", institutionBic: "EXMPTWTPXXX", institutionNote: "NOTE" },
  },
  {
    links: block("LINK", ":20C::COMM//W202635500000001"),
    conditions: ":22F::STCO/DTCY/CERY",
    receiver: ":20C::PROC//A1|:70D::REGI//EXMPTWTPXXX|:70C::PACO//NOTE",
  },
];
const IPO = [
  { tradeDate: "2026-12-18", buySell: "SELL", correspondentAccount: "C1", brokerAccount: "B1" },
  {
    traded: ":98A::TRAD//20261218",
    indicators: ":22F::TRCA/DTCY/SELL",
    others: `${block("OTHRPRTY", ":95R::MEOR/DTCY/C1")}|${block("OTHRPRTY", ":95R::INVE/DTCY/B1")}`,
  },
];
const FED = [
  {
    ...{ abaNumber: "999999992", abaSubAccount: "CUST", settlementAmount: "0" },
    ...{ delivererDescription: "D".repeat(40), receiverDescription: "THEIRS" },
  },
  {
    deliverer: `:70C::PACO//${"D".repeat(35)}|DDDDD`,
    receiver: ":20C::PROC//999999992|:70D::REGI//CUST|:70C::PACO//THEIRS",
    amount: block("AMT", ":19A::SETT//USD0000000000,00"),
  },
];
const valued = ([fields, parts], given: string, written: string) => [
  { ...fields, settlementAmount: given },
  { ...parts, amount: block("AMT", `:19A::SETT//USD${written}`) },
];

it.each([
  ["542", "DO02", PLAIN],
  ["542", "DO04", ADR],
  ["542", "DO06", IPO],
  ["542", "DO08", FED],
  ["543", "DO01", valued(PLAIN, "1234.5", "1234,50")],
  ["543", "DO03", valued(ADR, "9999999999.999", "9999999999,999")],
  ["543", "DO05", valued(IPO, "0.07", "0,07")],
])("writes an MT%s of the kind %s, and takes back what it decodes", async (type, kind, [fields, parts]) => {
  const expected = Buffer.from(spelled(type, kind, parts));
  expect(encoded(`MT${type}`, [{ fields: { ...ORDER, businessTransaction: kind, ...fields } }], AS_LINES)).toEqual(
    expected,
  );
  const records = await decoded(expected);
  expect(records).toMatchObject([{ function: `MT${type}`, type: "message", fields: { businessTransaction: kind } }]);
  expect(encoded(`MT${type}`, records, AS_LINES)).toEqual(expected);
});

it.each([
  ["quantity", "1.5"],
  ["quantity", "-1"],
  ["quantity", "1000000000"],
  ["settlementAmount", "-1"],
  ["settlementAmount", "1.0001"],
  ["settlementAmount", "10000000000"],
  ["narrative", "A".repeat(211)],
  ["narrative", "A\r\n-}"],
  ["cmoFactor", "100"],
])("refuses a %s of %j", async (field, value) => {
  const faults = await faultsOf(() =>
    encoded("MT543", [{ fields: { ...ORDER, settlementAmount: "1", [field]: value } }]),
  );
  expect(faults).toMatchObject([{ field }]);
});

it("warns of a holiday, and of an account that a bank would need", async () => {
  const more = { businessTransaction: "DO06", buySell: "BUYX", reasonCode: "30", receiverAccount: "R1" };
  const { warnings } = await checked("MT542", [{ ...ORDER, ...more, settlementDate: "2026-12-25" }]);
  expect(warnings.join("\n")).toMatch(/settlementDate.*not a DTC business day[^]*delivererAccount.*is a bank/);
});
