import { describe, expect, it } from "vitest";
import { Calendar } from "../../src/catalog/calendar.js";
import { findLayout } from "../../src/catalog/index.js";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { Planner } from "../../src/pickup/plan.js";
import { bothPaths } from "../support/both-paths.js";
import { hex } from "../support/bytes.js";
import * as guide from "../support/daily-records.js";

const decode = (name: string, record: Buffer, page = "037") =>
  bothPaths(new Decoder(findLayout(name).layout, codePage(page)), [record])[0];

function fieldsOf(name: string, record: Buffer, page?: string) {
  const { fields, problems } = decode(name, record, page);
  expect(problems).toBeUndefined();
  return fields;
}

const afterText = (name: string, record: Buffer) => fieldsOf(name, guide.transferred(record), "ascii");

const ICM = { feedback: "*", mode: "P", userReference: null, addressee: "00000161" };

describe("DTFPART", () => {
  it("has every field of its guide", () => {
    // prettier-ignore
    expect(fieldsOf("DTFMTE", guide.activity())).toEqual({
      slice: "F", originatingSystem: "9", status: "M", version: "02", source: "MDH1", ipoCustomerAccount: "1234-5678901",
      settlementCode: "S", participant: "0161", cusip: "037833100", serialNumber: "1234567", cnsSubAccountType: "A",
      reason: "013", loanDate: "2026-11-25", accountType: "14", action: "2", transactionType: "07",
      municipalComparison: "M", contraParticipant: "0902", subIssueType: "525", tradeDate: "2026-12-16", cents: "56",
      dollars: "12500250", journalCode: "1", swingParticipant: "0005", agentAccount: "AGENT ACCT 1",
      delivererAccount: "DELIVERER ACCT 17", receiverAccount: "RECEIVER ACCT 017",
      subordinateBankAccount: "SUBORDINATE ACCT7", settlementDate: "2026-12-17", controlNumber: "00987654321",
      contraCusip: "594918104", fractional: "F", asOfDate: "2026-12-15", recordAddress: "025000025", pendingAccount: "Y",
      dueBill: "N", remarks: "SSN 000-12-3456".padEnd(209) + "3", withdrawalErrors: null, withdrawalOutcome: null,
      thirdParty: "000777", expandedTransactionType: "007", expandedAccountType: "014",
      cusipDescriptor: "4CPABCD1F2705250BEN+", cmoFactor: "0.987654321012", quantity: "-1500", ipoAgentBank: "00000954",
      pledgee: "00000987", ipoBrokerAccount: "BROKER ACCT1", ipoCorrespondentAccount: "CORRESP ACC1",
      originalReference: "00004711", expandedSerialNumber: "1234567", expandedLoanDate: "2026-11-25",
      newAccountType: "14", newAction: "2", newTransactionType: "07", expandedTradeDate: "2026-12-16",
      expandedCents: "56", expandedDollars: "12500250", expandedJournalCode: "1", expandedControlNumber: "0987654321",
      expandedRecordAddress: "25000025", batchVariable: "VAR", batchConstant: "CON", transferAgent: "00007807",
      foreignOrdinary: "1", fedRoutingNumber: "021000021", fedSubAccount: "FED SUB ACCOUNT 0020",
      fedDelivererText: "FROM A THIRD PARTY", fedReceiverText: "TO A THIRD PARTY", occClearingGroup: "G1",
      occMember: "00123", occAccountType: "M", occSubAccount: "OCC SUB ACCT 15", occCollateralType: "SD",
      occOptionSymbol: "AAPL1X", occExpirationYear: 2027, occExpirationMonth: 1, occExpirationDay: 15,
      occOptionType: "C", occStrikePrice: "250", occStrikeFraction: "0.125000", occCrossReference: "OCC CROSS REFERENCE0",
      occCustomerAccount: "OCC CUSTOMER ACCOUNT", occFormat: "N", imsTransactionId: "D7FC1CDD47634121",
    });
  });

  const none = { tradeDate: null, expandedTradeDate: null };
  const untyped = {
    53: guide.highValues(2),
    56: guide.highValues(2),
    542: guide.highValues(2),
    545: guide.highValues(3),
  };
  it.each([
    ["a full record", {}, {}],
    ["71111 for a trade date", { 69: hex("0071111f"), 548: "00071111" }, none],
    ["71111 before spaces", { 69: hex("0071111f"), 548: "71111   " }, none],
    ["July 11, 2011", { 69: hex("0071111f"), 548: "07112011" }, { tradeDate: "2011-07-11" }],
    ["zeros for a date", { 69: hex("0000000c"), 548: "00000000" }, none],
    ["high-values for a type", untyped, { accountType: null, transactionType: null, newTransactionType: null }],
    ["a type with a leading zero", { 56: hex("026c"), 545: "026" }, { transactionType: "26" }],
    ["a type of three digits", { 56: hex("110c"), 545: "110" }, { transactionType: "110" }],
    ["no control number", { 170: hex("00000000000c"), 569: "0000000000" }, { controlNumber: null }],
    ["a pended withdrawal", { 2: "5", 241: "BL", 267: "012" }, { withdrawalErrors: "BL", withdrawalOutcome: "012" }],
  ])("reads %s the same in binary and after a text transfer", (_, parts, expected) => {
    const record = guide.activity(parts);
    expect(fieldsOf("DTFPART", record)).toMatchObject(expected);
    expect(afterText("DTFPART", record)).toEqual(fieldsOf("DTFPART", record));
  });

  it("gives no control number after a text transfer where its copy has letters", () => {
    const record = guide.activity({ 170: hex("00000000001c"), 569: "0AB1234567" });
    expect(fieldsOf("DTFPART", record).controlNumber).toBe("00000000001");
    expect(afterText("DTFPART", record)).toMatchObject({ controlNumber: null, expandedControlNumber: "0AB1234567" });
  });

  it("reports packed bytes that are no number, or no date", () => {
    const { problems } = decode("DTFPART", guide.activity({ 49: hex("0261325f"), 55: hex("af") }));
    expect(problems).toMatchObject([{ field: "loanDate", hex: "0261325f" }, { field: "action" }]);
  });

  it("has each of the guide's reason codes, with the ground of a reclaim", () => {
    const { codes } = findLayout("DTFPART").layout.records[0].fields.reason;
    const runs =
      "0-8 10-58 60-68 70-99 101-113 120-135 200-201 280-288 290-291 330-338 340-348 530-560 600-603 605-613 615-628";
    const listed = runs.split(" ").flatMap((run) => {
      const [first, last] = run.split("-").map(Number);
      return Array.from({ length: last - first + 1 }, (_, at) => String(first + at).padStart(3, "0"));
    });
    expect(Object.keys(codes).sort()).toEqual(listed);
    expect([codes["024"], codes["131"]]).toEqual([
      "Stock loan return reclaimed: wrong money",
      "Money market delivery reclaimed: wrong maturity date",
    ]);
  });
});

describe("APIBAL", () => {
  const parts = { pledgee: null, loanDate: null, serialNumber: null, reorgSubAccountId: null };

  it("has every field of its guide", () => {
    // prettier-ignore
    expect(fieldsOf("APIBAL", guide.position())).toEqual({
      cusip: "037833100", accountType: "10", ...parts, expandedPledgee: "0000", tradeDate: null,
      participant: "00250", expandedAccountType: "010", issueType: "5", subIssueType: "540", settlementType: "1",
      lastActivityDate: "2026-12-16", quantity: "-12345", fractional: "F", factor: "0.987654321012",
      interestRate: "5.125000", maturityDate: "2046-01-15", expandedParticipant: "00000250", expandedLoanDate: null,
      expandedSerialNumber: null, expandedTradeDate: null,
    });
  });

  it.each([
    [guide.PLEDGED, { accountType: "14", pledgee: "250", loanDate: "2026-11-25" }],
    [guide.INVESTED, { accountType: "18", serialNumber: "0002500", tradeDate: "2026-11-02" }],
    [
      { ...guide.INVESTED, 10: guide.highValues(1), 33: "022" },
      { accountType: null, serialNumber: "0002500" },
    ],
    [{ 10: guide.highValues(1), 11: hex("000c 0000 0000000c"), 33: "026" }, { accountType: null }],
    [{ 10: hex("28"), 33: "040" }, { accountType: "40" }],
    [guide.REORGANIZED, { accountType: null, reorgSubAccountId: "A12301" }],
  ])("reads its key by the account type, in binary and in text: %#", (more, expected) => {
    const fields = fieldsOf("APIBAL", guide.position(more));
    expect(fields).toMatchObject({ ...parts, ...expected });
    expect(afterText("APIBAL", guide.position(more))).toEqual(fields);
  });

  it("gives no packed pledgee after a text transfer where its copy is too long for it", () => {
    const record = guide.position({ ...guide.PLEDGED, 19: "1250" });
    expect(afterText("APIBAL", record)).toMatchObject({ pledgee: null, expandedPledgee: "1250" });
  });
});

describe("PARTPO", () => {
  it("has security payment orders", () => {
    // prettier-ignore
    expect(decode("PARTPO", guide.securityPayment())).toEqual({ function: "PARTPO", type: "security", fields: {
      side: "1", payee: "0161", cusip: "037833100", payor: "0902", amount: "1234.56", reason: "S0", activity: "78",
      newPrice: "101.50", adjustments: "-12.50", contractDate: "2026-12-16", oldPrice: "99.25",
      description: "APPLE INC COM".padEnd(29) + "X", quantity: "1500", comments: "FOR A THIRD PARTY",
      settlementCode: "S", claimId: null,
    } });
  });

  it("gives a claim's id", () => {
    const record = guide.securityPayment({ 50: "SC", 211: "C202014900000584" });
    expect(fieldsOf("PARTPO", record)).toMatchObject({ reason: "SC", claimId: "C202014900000584" });
  });

  it("has premium payment orders", () => {
    // prettier-ignore
    expect(decode("PARTPO", guide.premiumPayment())).toEqual({ function: "PARTPO", type: "premium", fields: {
      side: "2", payee: "0981", payor: "0161", contracts: 25, receiptOrRelease: "2", putOrCall: "1", amount: "3125.00",
      reason: "PO", activity: "82", openOrClose: "1", crossReferenceLine: "07", crossReferenceDate: "2026-12-15",
      serialNumber: "123456789", bankCustomer: "ALDER TRUST 4471", occMember: "BIRCH SECURITIES 0042",
      comments: "RECLAIM", settlementCode: "S", optionSymbol: "AAPL1X", expirationDate: "2027-01-15",
      exercisePrice: "250.125000",
    } });
  });
});

it("FFSBST keeps all 17 digits of a balance", () => {
  // prettier-ignore
  expect(fieldsOf("FFSBST", guide.bankBalance())).toEqual({
    ...ICM, recordType: "FFSBST", recordSuffix: "01", version: "01", userReference: "REF001", addressee: "00004321",
    settlingBank: "00000902", legalEntity: "00000161", grossDebit: "123456789012345.67", grossCredit: "500.25",
    netDebit: "123456789011845.42", netCredit: "0.00", balanceAt: "N",
  });
});

it("SLRBLC has no position where it has high-values, even after a text transfer", () => {
  // prettier-ignore
  const expected = {
    ...ICM, recordType: "SLRBLC", recordSuffix: "00", version: "01", cusip: "037833100", issueType: "1",
    subIssueType: "000", stockLoanPosition: "-2500", repoPosition: null,
  };
  expect([fieldsOf("SLRBLC", guide.loanBalance()), afterText("SLRBLC", guide.loanBalance())]).toEqual([
    expected,
    expected,
  ]);
});

it("SLRADJ is read in version 02 alone", () => {
  // prettier-ignore
  expect(fieldsOf("SLRADJ", guide.loanAdjustment())).toEqual({
    ...ICM, recordType: "SLRADJ", recordSuffix: "01", version: "02", transactionType: "008", reason: "081",
    source: "PTS1", journalCode: "S", accountType: "RPO", status: "M", action: "-", cusip: "037833100",
    settlementCode: "S", issueType: "5", subIssueType: "525", quantity: "-1001", contraParticipant: "00000902",
    contraCusip: "594918104", description: "4CPABCD1F2705250BEN+", transactionId: "000123456",
    processDate: "2026-12-17", processTime: "14:05:09", comments: "A".padEnd(77) + "Z",
  });
  expect(decode("SLRADJ", guide.loanAdjustment({ 11: "01" }))).toMatchObject({
    type: "unknown",
    problems: [{ position: 11 }],
  });
});

it("COLOAN dates a loan by the day of the year", () => {
  // prettier-ignore
  expect(fieldsOf("COLOAN", guide.collateral())).toEqual({
    participant: "0161", loanDate: "2024-12-31", cusip: "037833100", quantity: "1500", price: "250.1234567",
    valuation: "375185.18",
  });
});

describe("windows", () => {
  const newYork = (time: Date) => time.toLocaleString("sv", { timeZone: "America/New_York" }).slice(8, 16);
  const windows = (functions: string[], day: string, own = {}) =>
    Array.from(
      new Planner([{ name: "dtc", functions }], new Calendar(), own).between(day, day),
      (each) => `${each.function} ${newYork(each.opens)} to ${newYork(each.closes)} of ${each.dates[0].slice(8)}`,
    );

  it("are each slice's own in DTFPART, unless the user gives one", () => {
    expect(windows(["DTFPART"], "2026-12-17")).toEqual([
      "DTFPDQ 17 02:00 to 17 16:00 of 17",
      "DTFMTM 17 10:30 to 18 06:15 of 17",
      "DTFMTH 17 12:05 to 18 08:05 of 17",
      "DTFMTI 17 13:30 to 18 09:30 of 17",
      "DTFMTD 17 14:30 to 18 10:30 of 17",
      "DTFMTA 17 16:15 to 18 12:00 of 17",
      "DTFMTE 17 19:30 to 18 15:30 of 17",
    ]);
    expect(windows(["DTFMTE"], "2026-12-17", { DTFPART: { closes: 1 } })).toEqual([
      "DTFMTE 17 19:30 to 17 20:30 of 17",
    ]);
  });

  it("keep a Friday's stock loan files until Monday", () => {
    expect(windows(["APIBAL", "COLOAN", "PARTPO", "FFSBST", "SLRBLC", "SLRADJ"], "2026-12-18")).toEqual([
      "APIBAL 18 01:00 to 18 21:00 of 17",
      "COLOAN 18 04:00 to 18 17:00 of 17",
      "PARTPO 18 15:45 to 19 11:45 of 18",
      "FFSBST 18 16:00 to 19 12:00 of 18",
      "SLRBLC 18 22:00 to 21 17:00 of 18",
      "SLRADJ 18 22:00 to 21 17:00 of 18",
    ]);
  });

  it("have FFSBST on Good Friday, and not on Columbus Day or Veterans Day", () => {
    expect(["2026-04-03", "2026-10-12", "2026-11-11"].map((day) => windows(["FFSBST"], day).length)).toEqual([1, 0, 0]);
  });
});
