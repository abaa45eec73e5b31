import { code, constant, cusip, date, decimal, filler, id, key, meaning, text, time } from "../../codec/fields.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { holds, participant } from "../holds.js";
import { DELIVER_ORDER_REASONS } from "../output/codes/reasons.js";
import { SUB_ISSUE_TYPES } from "../output/codes/securities.js";
import * as shared from "./codes.js";
import { BODY_POSITION, message } from "./message.js";

const STATUS = code(259, 1, {
  " ": "Made",
  P: "Pending",
  X: "Made after pending",
  C: "A CNS delivery, dropped as a reclaim for an overage",
  D: "Dropped, since it was not to pend",
  K: "Killed while pending",
  T: "Pending an MMI funding decision",
  W: "Pending MMI optimization",
  Q: "Killed while pending in the staging area",
  E: "Rejected by an edit",
  R: "Pended again; only depositories get this",
});

const CNS_ACCOUNTS = {
  A: "Trading",
  C: "Stock loan",
  E: "Fully paid",
  G: "Reorganization",
  H: "Reorganization, for competing offers or election mergers",
  R: "ACATS long allocation",
  S: "ACATS short cover",
};

const COMMENTS =
  "Their form depends on the order's source. Night ID: confirm number at 18, agent's account at 95, broker at 175. " +
  "From another depository: confirm number at 157, or its transaction at 88 and trade type at 108. " +
  "DRS: transaction at 1, account at 16, reason at 55, date at 58, name at 71, tax id at 113, registration at 141. " +
  "Fed: reject reason at 181. SFT: the loan id follows the text";

const IPO = "For an issue under IPO tracking";
const V2 = "Version 2 only";

export const DO = dtcFunction({
  name: "DO",
  title: "Deliver orders, day and night",
  guide: "20.01 MQ Deliver Order Output, June 2022",
  firstPosition: BODY_POSITION,
  otherLengths: [536],
  records: [
    message(
      "deliverOrder",
      {
        forms: [
          { where: [106, "1"], end: 630, filledTo: 528 },
          { where: [106, "2"], end: 794, filledTo: 764 },
        ],
        digits: ["deliverer", "activity"],
        figures: ["amount", "quantity"],
      },
      {
        messageType: constant(95, "D"),
        origin: code(96, 1, shared.ORIGINS),
        deliverer: participant(97, 8),
        copy: code(105, 1, shared.COPIES),
        version: code(106, 1, { 1: "Ends at 630", 2: "With the Fed's fields and the transaction's ids" }),
        cusip: cusip(107, 9),
        cmoFactor: decimal(116, 14, { scale: 12 }),
        pendReason: code(130, 1, { "-": "Not pending", ...shared.HOLDUPS }),
        queuedTime: time(131, "hhmmss", { about: "When DTC put it on the queue" }),
        accountType: code(137, 3, shared.ACCOUNT_TYPES),
        action: code(140, 1, shared.ACTIONS),
        activity: code(141, 3, shared.DELIVER_ORDER_ACTIVITIES),
        receiver: participant(144, 8, { about: "Zeros for activity 046" }),
        positionReserved: code(152, 1, shared.RESERVED, { about: "For a pending order" }),
        foreignOrdinary: code(153, 1, shared.FOREIGN_ORDINARY),
        inputSource: id(154, 4, { about: "DTC's name for the system that it came from" }),
        maturityDate: date(158, "YYYYMMDD", { about: "Of a bond" }),
        subActivity: code(166, 3, { 100: "MMI reorganization presentment", 926: "Matched reclaim" }),
        amount: decimal(169, 13, { scale: 2 }),
        side: code(182, 1, shared.SIDES),
        rad: code(183, 1, shared.THROUGH_RAD),
        journal: code(184, 1, shared.JOURNALS),
        batchSource: id(185, 6, { about: "DTC's own code for the source of the input" }),
        delivererAccount: text(191, 17, SENSITIVE),
        receiverAccount: text(208, 17, SENSITIVE),
        subordinateBankAccount: text(225, 17, SENSITIVE),
        settlementDate: date(242, "MMDDYY"),
        reason: code(248, 3, DELIVER_ORDER_REASONS),
        condition: code(251, 1, shared.CONDITIONS),
        thirdParty: holds("neither", id(252, 6)),
        dueBill: code(258, 1, shared.DUE_BILLS),
        status: STATUS,
        statusMeaning: meaning(STATUS),
        cycle: code(260, 1, { D: "Day", N: "Night" }),
        processDate: date(261, "MMDDYY", { about: "When DTC last changed it" }),
        processTime: time(267),
        description: text(273, 20),
        comments: text(293, 210, { about: COMMENTS, ...SENSITIVE }),
        bond: code(503, 1, shared.BONDS),
        fast: code(504, 1, shared.FAST),
        sameDayFunds: code(505, 1, shared.SAME_DAY_FUNDS),
        inputSequence: id(506, 5, { about: "The sender's own number for the order" }),
        recordKey: key(511, {
          orText: true,
          about: "Its record at DTC. 00000000 while in MMI staging or optimization",
        }),
        repended: code(519, 1, { " ": "Not pended again", R: "Pended again" }),
        quantity: decimal(520, 9),
        pendOrDropReason: code(529, 1, shared.PEND_OR_DROP_REASONS),
        dropCode: code(530, 1, shared.DROP_CODES),
        subIssueType: code(531, 3, SUB_ISSUE_TYPES),
        cnsSubaccount: code(534, 1, CNS_ACCOUNTS, { about: "For a receive from CNS" }),
        availableQuantity: decimal(535, 9, { padded: "around", about: "What the deliverer has, for a pending order" }),
        undocumented: text(544, 20, { about: "The guide's table leaves these bytes out", ...SENSITIVE }),
        ipoAgentBank: participant(564, 8, { about: `${IPO}, where a party is a bank` }),
        ipoTradeDate: date(572, "MMDDYYYY", { about: `${IPO}, where a party is a bank` }),
        ipoBrokerAccount: text(580, 12, SENSITIVE),
        ipoCorrespondentAccount: participant(592, 8, { about: `${IPO}: the executing broker`, ...SENSITIVE }),
        ipoBuyOrSell: code(600, 1, { B: "Buy", S: "Sell" }, { about: IPO }),
        ...filler(601, 3),
        priorRecordKey: key(604, {
          orText: true,
          about: "The record before a pend, make or kill, or the one reclaimed",
        }),
        reclaimedDate: date(612, "MMDDYY", { about: "Of the order that this one reclaims" }),
        depositoryTransaction: id(618, 12),
        ...filler(630, 1),
        fedAba: id(631, 9, { about: `${V2}. The Fed member's bank, where a party is the Fed`, ...SENSITIVE }),
        fedSubaccount: text(640, 20, { about: V2, ...SENSITIVE }),
        thirdPartyDelivererText: text(660, 40, { about: V2, ...SENSITIVE }),
        thirdPartyReceiverText: text(700, 40, { about: V2, ...SENSITIVE }),
        ...filler(740, 9),
        transactionId: id(749, 16, { about: `${V2}. ${shared.TRANSACTION_ID.about}` }),
        radKey: key(765, { about: `${V2}. ${shared.RAD_KEY.about}` }),
        idNet: code(773, 1, { " ": "Other output", 1: "From an ID Net subscription" }, { about: V2 }),
        ...filler(774, 21),
      },
    ),
  ],
});
