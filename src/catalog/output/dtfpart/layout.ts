import { code, count, cusip, date, decimal, filler, id, packed, signed, text } from "../../../codec/fields.js";
import { record } from "../../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../../function.js";
import { participant } from "../../holds.js";
import { DELIVER_ORDER_REASONS } from "../codes/reasons.js";
import { FRACTIONAL_CUSIP, SUB_ISSUE_TYPES } from "../codes/securities.js";
import { orHighValues, packedAs, packedFiller, partWhen } from "../packed.js";
import * as codes from "./codes.js";

/** It stands for the trade date of some investment transactions, and would read as July 11, 2011. */
const NO_TRADE_DATE = { noDate: 71111 };

const AUTOMATED_WITHDRAWAL = { position: 2, is: ["5"] };

const FED = "Only in a delivery to or from the Federal Reserve's account, 6072";

/** The packed fields again, in characters. */
const copies = {
  expandedSerialNumber: id(527, 7),
  expandedLoanDate: date(534),
  newAccountType: orHighValues(code(542, 2, codes.ACCOUNT_TYPES, { about: "accountType again, in characters" })),
  newAction: code(544, 1, codes.ACTIONS, { about: "action again, in characters" }),
  // The guide lists two digits for most values of this three-byte field, and does not say how they are filled out.
  newTransactionType: orHighValues(
    code(
      545,
      3,
      { ...codes.TRANSACTION_TYPES, ...codes.widened(codes.TRANSACTION_TYPES) },
      { about: "transactionType again, in characters" },
    ),
  ),
  expandedTradeDate: { ...date(548, "MMDDYYYY"), stored: NO_TRADE_DATE },
  expandedCents: signed(556, 2),
  expandedDollars: signed(558, 10),
  expandedJournalCode: code(568, 1, codes.JOURNAL_CODES),
  expandedControlNumber: id(569, 10, { about: "The Institutional Delivery control number, which may have letters" }),
  expandedRecordAddress: id(579, 8),
};

const occ = {
  occClearingGroup: id(714, 2, { about: "This and the other occ fields are for the Options Clearing Corporation" }),
  occMember: id(716, 5),
  occAccountType: code(721, 2, codes.OCC_ACCOUNT_TYPES),
  occSubAccount: id(723, 15, SENSITIVE),
  occCollateralType: code(738, 2, codes.OCC_COLLATERAL_TYPES),
  occOptionSymbol: text(740, 6, { about: "The option is named only for a specific deposit" }),
  occExpirationYear: count(746, 4),
  occExpirationMonth: count(750, 2),
  occExpirationDay: count(752, 2),
  occOptionType: code(754, 1, { C: "Call", P: "Put" }),
  occStrikePrice: decimal(755, 6, { about: "Whole dollars" }),
  occStrikeFraction: decimal(761, 6, { scale: 6 }),
  occCrossReference: text(767, 20),
  occCustomerAccount: text(787, 20, SENSITIVE),
  occFormat: code(807, 1, { O: "The old option symbols", N: "The new option symbols" }),
};

export const DTFPART = dtcFunction({
  name: "DTFPART",
  title: "The day's activity in a participant's accounts, in seven slices that do not overlap",
  guide: "5.11 Settlement Participant Activity (DTFPART), June 2022",
  slices: ["DTFPDQ", "DTFMTM", "DTFMTH", "DTFMTI", "DTFMTD", "DTFMTA", "DTFMTE"],
  schedule: {
    opens: ["02:00", "10:30", "12:05", "13:30", "14:30", "16:15", "19:30"],
    closes: 20,
    slicesClose: ["16:00", "06:15", "08:05", "09:30", "10:30", "12:00", "15:30"],
  },
  records: [
    record("activity", 837, {
      slice: code(1, 1, codes.SLICE_LETTERS),
      originatingSystem: code(2, 1, codes.SYSTEMS),
      status: code(3, 1, codes.STATUSES),
      version: id(4, 2),
      source: text(6, 4, { about: "Where the transaction began; for reference only" }),
      ipoCustomerAccount: text(10, 12, SENSITIVE),
      settlementCode: code(22, 1, { S: "Same-day funds" }),
      participant: participant(23, 4),
      ...filler(27, 3),
      cusip: cusip(30, 9),
      serialNumber: packedAs(id(39, 4, { about: "Of an investment identification" }), copies.expandedSerialNumber),
      ...filler(43, 2),
      cnsSubAccountType: code(45, 1, codes.CNS_SUB_ACCOUNTS, { about: "In Continuous Net Settlement" }),
      reason: code(46, 3, DELIVER_ORDER_REASONS, { about: "Only for transaction types 026, 027 and 047 to 049" }),
      loanDate: packedAs(date(49, "YYMMDD"), copies.expandedLoanDate),
      accountType: packedAs(
        code(53, 2, codes.ACCOUNT_TYPES, { about: "Null where only expandedAccountType has a code for it" }),
        copies.newAccountType,
      ),
      action: packedAs(code(55, 1, codes.ACTIONS, { about: "What it did to the position" }), copies.newAction),
      transactionType: packedAs(
        code(56, 2, codes.TRANSACTION_TYPES, { about: "Null where only expandedTransactionType has a code for it" }),
        copies.newTransactionType,
      ),
      municipalComparison: code(58, 1, { " ": "Any other", M: "A compared trade between municipal dealers" }),
      contraParticipant: participant(59, 4, { about: "Only in a deliver order" }),
      subIssueType: code(63, 3, SUB_ISSUE_TYPES),
      ...filler(66, 3),
      tradeDate: packedAs(
        date(69, "MMDDYY", { about: "Null where DTC gives 71111 in its place" }),
        copies.expandedTradeDate,
        NO_TRADE_DATE,
      ),
      ...filler(73, 6),
      cents: packedAs(packed(79, 2, { about: "The cents of the amount: 56 in $1,234.56" }), copies.expandedCents),
      dollars: packedAs(packed(81, 6, { about: "The whole dollars of the amount" }), copies.expandedDollars),
      journalCode: packedAs(code(87, 1, codes.JOURNAL_CODES), copies.expandedJournalCode),
      ...filler(88, 7),
      swingParticipant: participant(95, 4, { about: "The other participant in a swing, transaction type 07" }),
      ...filler(99, 2),
      agentAccount: text(101, 12, { about: "The agent's own, in an Institutional Delivery trade", ...SENSITIVE }),
      delivererAccount: text(113, 17, SENSITIVE),
      receiverAccount: text(130, 17, SENSITIVE),
      subordinateBankAccount: text(147, 17, SENSITIVE),
      settlementDate: date(164, "MMDDYY"),
      controlNumber: packedAs(
        id(170, 6, { about: "Of an Institutional Delivery. It is 1 where expandedControlNumber has letters" }),
        copies.expandedControlNumber,
      ),
      contraCusip: cusip(176, 9, { about: "What a swing, transaction type 08, came from" }),
      fractional: code(185, 1, FRACTIONAL_CUSIP),
      asOfDate: date(186, "MMDDYY"),
      recordAddress: packedAs(
        id(192, 5, { about: "In DTC's Account Transaction Processor (ATP). It changes with the status" }),
        copies.expandedRecordAddress,
      ),
      ...filler(197, 1),
      pendingAccount: code(198, 1, { " ": "Not pending", Y: "In the pending transaction account" }),
      dueBill: code(199, 1, { " ": "Not a deliver order", Y: "With due bills", N: "Without due bills" }),
      ...filler(200, 1),
      remarks: text(201, 210, {
        about: "Its form depends on the transaction. For direct registration it holds a tax id and a name",
        ...SENSITIVE,
      }),
      withdrawalErrors: partWhen(
        AUTOMATED_WITHDRAWAL,
        code(241, 26, codes.WITHDRAWAL_ERRORS, {
          about: "Part of the remarks of an automated withdrawal by transfer with status E: a letter for each error",
          ...SENSITIVE,
        }),
      ),
      withdrawalOutcome: partWhen(
        AUTOMATED_WITHDRAWAL,
        code(267, 3, codes.WITHDRAWAL_OUTCOMES, {
          about: "Part of the remarks of an automated withdrawal by transfer",
          ...SENSITIVE,
        }),
      ),
      thirdParty: participant(411, 6, { about: "Only in a third-party delivery" }),
      expandedTransactionType: code(417, 3, codes.EXPANDED_TRANSACTION_TYPES),
      expandedAccountType: code(420, 3, { ...codes.EXPANDED_ACCOUNT_TYPES, MS: "Matured, to be swept" }),
      cusipDescriptor: text(423, 20, { about: "A money market instrument's type, issuer, maturity and rate, coded" }),
      cmoFactor: decimal(443, 14, { scale: 12, about: "Only for a collateralized mortgage obligation" }),
      quantity: signed(457, 13),
      ipoAgentBank: participant(470, 8),
      pledgee: participant(478, 8),
      ipoBrokerAccount: text(486, 12, SENSITIVE),
      ipoCorrespondentAccount: text(498, 12, SENSITIVE),
      ...packedFiller(510, 9),
      originalReference: id(519, 8, { about: "Of the original transaction in ATP" }),
      ...copies,
      batchVariable: text(587, 3),
      batchConstant: text(590, 3),
      transferAgent: participant(593, 8, { about: "Only for transaction types 021 and 037" }),
      foreignOrdinary: code(
        601,
        1,
        { " ": "Not known", "0": "Not eligible", "1": "Eligible" },
        { about: "For foreign ordinary securities processing" },
      ),
      fedRoutingNumber: id(602, 9, { about: FED }),
      fedSubAccount: text(611, 20, { about: FED, ...SENSITIVE }),
      fedDelivererText: text(631, 40, { about: "The third party that delivers, and its account", ...SENSITIVE }),
      fedReceiverText: text(671, 40, { about: "The third party that receives, and its account", ...SENSITIVE }),
      ...filler(711, 3),
      ...occ,
      imsTransactionId: id(808, 16, {
        about: "It stays the same through every status. Only a made transaction has it",
      }),
      ...filler(824, 14),
    }),
  ],
});
