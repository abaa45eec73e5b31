import { code, constant, date, decimal, filler, id, pointed, text } from "../../../codec/fields.js";
import { record } from "../../../codec/layout.js";
import { SENSITIVE, dtcFunction, yesNo } from "../../function.js";
import { holds, numericParticipant, participant } from "../../holds.js";
import { icmHeader } from "../../icm-header.js";
import {
  COMMITMENTS,
  DETAIL_REASONS,
  LOCATIONS,
  NUMBERING_SYSTEMS,
  ROLES,
  SECURITY_TYPES,
  SET_REASONS,
} from "./codes.js";
import { IIDATA_ERRORS } from "./errors.js";

const header = icmHeader("IIDATA");

const set = {
  dtcControlNumber: id(29, 9, { about: "DTC's own. On input, only in an error replacement" }),
  submittingInstitution: numericParticipant(38, 8),
  blockReference: text(46, 12, { about: "The institution's name for the set of allocations" }),
};

const WITH_DETAILS = { "1": "Allocation", "4": "Substitution" };
const STEP_OUT_REASONS = { "000": "None given", ...COMMITMENTS };
const FOUND = { Y: "Found", N: "Not found" };
const FOUND_OR_GIVEN = { ...FOUND, S: "Given by the submitter" };
const AFTER_MATCHING = { Y: "The institution tried to cancel after a match" };

const common = record("common", 469, {
  ...header,
  transactionType: code(27, 1, { ...WITH_DETAILS, "3": "Cancellation", "5": "Rejection by the broker" }),
  dataType: constant(28, "C"),
  ...set,
  broker: numericParticipant(58, 8, { about: "The executing broker, or its branch" }),
  notifyBroker: yesNo(66, "Send the instruction to the broker, and not only to matching"),
  totalQuantity: decimal(67, 17, { scale: 5, about: "Shares or face value" }),
  currency: text(84, 3, { about: "An ISO code" }),
  price: pointed(87, 11),
  side: code(98, 1, { "1": "Sell: the broker receives", "2": "Buy: the broker delivers" }),
  tradeDate: date(99),
  settlementDate: date(107),
  numberingSystem: code(115, 2, NUMBERING_SYSTEMS),
  securityId: holds(
    "security",
    text(117, 12, { about: "An ISIN fills it. Any other number starts at its third character" }),
  ),
  tickerSymbol: text(129, 14, { about: "Ten characters of symbol, three of suffix and one of class" }),
  securityDescription: text(143, 78),
  securityType: code(221, 3, SECURITY_TYPES),
  settlementType: code(224, 1, {
    "1": "Regular way",
    "2": "When issued",
    "3": "When distributed",
    "4": "When issued or distributed",
  }),
  reason: code(225, 3, SET_REASONS, { about: "What was wrong with a cancelled or rejected set" }),
  noeReference: text(228, 16, { about: "The broker's reference in its notice of order execution" }),
  orderRoutingNumber: text(244, 16),
  stepOut: yesNo(260, "The set has step-outs"),
  ...filler(261, 190),
  executingBroker: participant(451, 8),
  cancelledAfterMatching: code(459, 1, AFTER_MATCHING),
  recipient: participant(460, 8),
  recipientRole: code(468, 2, ROLES),
});

const detail = record("detail", 555, {
  ...header,
  substitution: code(27, 1, { O: "Original", C: "Cancellation", S: "Substitution", R: "Error replacement" }),
  dataType: constant(28, "D"),
  ...set,
  institution: numericParticipant(58, 8),
  institutionAccount: text(66, 16, { about: "All nines for a dummy allocation", ...SENSITIVE }),
  quantity: decimal(82, 17, { scale: 5, about: "Shares or face value" }),
  commissionType: code(99, 1, {
    C: "Cents a share",
    F: "Fixed dollars",
    D: "Percent of the settlement amount",
    U: "Not known",
  }),
  brokerOfCredit: numericParticipant(100, 8),
  nonIdBrokerOfCredit: text(108, 50, { about: "A broker of credit or correspondent outside the ID system" }),
  commission: pointed(158, 9),
  brokerOfCreditCommission: pointed(167, 9),
  interest: decimal(176, 11, { scale: 2 }),
  fees: decimal(187, 9, { scale: 2, about: "SEC, registration and shipping" }),
  localTax: decimal(196, 9, { scale: 2 }),
  countryTax: decimal(205, 9, { scale: 2 }),
  otherCharges: decimal(214, 9, { scale: 2 }),
  principal: decimal(223, 14, { scale: 2 }),
  netAmount: decimal(237, 14, { scale: 2 }),
  splitCurrency: yesNo(251, "The security and the cash settle in different places"),
  settlementLocation: code(252, 3, LOCATIONS, { about: "Or a two-letter ISO country code" }),
  agent: numericParticipant(255, 8, { about: "Zeros when the account is in the Standing Instructions Database (SID)" }),
  agentAccount: text(263, 16, SENSITIVE),
  reason: code(279, 3, DETAIL_REASONS, { about: "What was wrong with a cancelled allocation" }),
  detailReference: text(282, 12),
  allocationReason: code(294, 3, COMMITMENTS),
  brokerAccount: text(297, 16, SENSITIVE),
  ...filler(313, 75),
  stepInBroker: numericParticipant(388, 8, { about: "The step-in broker, or its branch" }),
  nonIdStepInBroker: holds("neither", text(396, 4)),
  stepInAccount: text(400, 16, SENSITIVE),
  notifyStepInBroker: yesNo(416, "Send the instruction to the step-in broker"),
  stepOutReason1: code(417, 3, STEP_OUT_REASONS),
  stepOutReason2: code(420, 3, STEP_OUT_REASONS),
  stepOutReason3: code(423, 3, STEP_OUT_REASONS),
  stepOutText: text(426, 25, SENSITIVE),
  ...filler(451, 25),
  clearingBroker: participant(476, 8),
  clearingAccount: text(484, 16, { about: "The executing broker's, at its clearing broker", ...SENSITIVE }),
  cancelledAfterMatching: code(500, 1, AFTER_MATCHING),
  matched: code(501, 1, {
    "0": "Not for matching",
    "1": "Waiting to match",
    "2": "Matched",
    "3": "Unmatched at the end of the day",
  }),
  institutionInSid: code(502, 1, FOUND),
  brokerInSid: code(503, 1, FOUND_OR_GIVEN),
  originalControlNumber: id(504, 9, { about: "Of the allocation that this one cancels" }),
  stepInBrokerInSid: code(513, 1, FOUND_OR_GIVEN),
  stepInClearingBroker: participant(514, 8),
  stepInClearingAccount: text(522, 16, SENSITIVE),
  stepInBrokerDealer: participant(538, 8, { about: "The step-in broker itself, where position 388 names its branch" }),
  recipient: participant(546, 8),
  recipientRole: code(554, 2, ROLES),
});

export const IIDATA = dtcFunction({
  name: "IIDATA",
  title: "Institution instructions in the ID system",
  guide: "3.06 ID System Institution Instructions (IINC/IINM), version 02, 2001",
  aliases: ["IINC", "IINM", "IINC/IINM"],
  records: [
    { ...common, inputLength: 450 },
    { ...detail, inputLength: 450 },
    record("trailer", 450, {
      ...header,
      transactionType: code(27, 1, WITH_DETAILS),
      dataType: constant(28, "L"),
      ...set,
      ...filler(58, 393),
    }),
    record("warning", 450, {
      ...header,
      transactionType: code(27, 1, WITH_DETAILS),
      dataType: constant(28, "W"),
      ...set,
      text: text(58, 393, SENSITIVE),
    }),
  ],
  errorCodes: IIDATA_ERRORS,
});
