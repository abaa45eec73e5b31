import { code, constant, cusip, date, decimal, filler, id, key, text } from "../../codec/fields.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { DELIVER_ORDER_REASONS, SECURITY_PAYMENT_REASONS } from "../output/codes/reasons.js";
import { SUB_ISSUE_TYPES } from "../output/codes/securities.js";
import * as shared from "./codes.js";
import { BODY_POSITION, message } from "./message.js";

const PERIODS = {
  P1: "A valued deliver order, not to a settling bank",
  P2: "A valued deliver order to a settling bank",
  P3: "A free deliver order",
};

const ACTIVITIES = {
  "014": "A security payment order",
  "026": "Deliver",
  "027": "Receive",
  ...shared.IPO_ACTIVITIES,
  "052": "A valued pledge from an IPO account",
  "054": "A valued pledge",
  "055": "A valued release",
};

const STATUSES = {
  W: "Waiting to be approved or cancelled",
  A: "Approved",
  R: "Cancelled by the receiver",
  D: "Cancelled by the deliverer",
  E: "Exempted by the receiver",
};

const TRANSACTION_TYPES = {
  1: "An affirmed institutional (ID) trade",
  2: "A deliver order for a later day, such as a night order",
  3: "Any other of the same day",
  4: "ID Net",
};

const COMMENTS =
  "The original's: accounts at 1, its MQ number at 75, remarks at 81. " +
  "From an issuance: its details at 1, its MQ number at 58, remarks at 63";

export const RAD = dtcFunction({
  name: "RAD",
  title: "Transactions that wait for their receiver's approval, and the decisions",
  guide: "20.16 MQ RAD Output Function User Guide, November 2018",
  firstPosition: BODY_POSITION,
  records: [
    message(
      "notice",
      {
        forms: [{ where: [150, " "], end: 570, filledTo: 525 }],
        digits: ["deliverer", "activity"],
        figures: ["amount", "quantity"],
      },
      {
        messageType: constant(95, "R"),
        origin: code(96, 1, shared.ORIGINS),
        deliverer: participant(97, 8),
        ...filler(105, 2),
        cusip: cusip(107, 9),
        ...filler(116, 1),
        receiver: participant(117, 8),
        radType: code(125, 1, { R: "Regular", M: "MMI index-to-principal" }),
        deliveryDate: date(126, "YYDDD", { about: "When it is to be processed" }),
        settlementDate: date(131, "YYDDD"),
        ...filler(136, 1),
        amount: decimal(137, 13, { scale: 2 }),
        version: code(150, 1, { " ": "The current format" }),
        side: code(151, 1, shared.SIDES),
        reason: code(152, 3, { ...DELIVER_ORDER_REASONS, ...SECURITY_PAYMENT_REASONS }),
        radKey: key(155, shared.RAD_KEY),
        inputSource: id(163, 4),
        period: code(167, 2, PERIODS),
        activity: code(169, 3, ACTIVITIES),
        status: code(172, 1, STATUSES),
        transactionType: code(173, 1, TRANSACTION_TYPES),
        comments: text(174, 307, { about: COMMENTS, ...SENSITIVE }),
        cancelReasonLine2: text(481, 13, SENSITIVE),
        ...filler(494, 1),
        cancelReasonLine1: text(495, 13, { about: "In the words of the party that cancelled", ...SENSITIVE }),
        ...filler(508, 1),
        authorizationDate: date(509, "YYDDD", { about: "An approval or cancellation must give it back" }),
        ...filler(514, 1),
        bond: code(515, 1, shared.BONDS),
        ...filler(516, 1),
        quantity: decimal(517, 9),
        ...filler(526, 2),
        subIssueType: code(528, 3, SUB_ISSUE_TYPES),
        description: text(531, 20),
        maturityDate: date(551, "YYYYMMDD", { about: "Of a bond" }),
        datedDate: date(559, "YYYYMMDD", { about: "Of a bond" }),
        ...filler(567, 4),
      },
    ),
  ],
});
