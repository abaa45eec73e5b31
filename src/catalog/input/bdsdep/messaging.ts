/** BDS types 50 to 56. A transaction record and those that follow it make a route. */
import type { TextField } from "../../../codec/fields.js";
import { code, constant, count, cusip, date, decimal, filler, id, numericId, repeat, text } from "../../../codec/fields.js";
import { record } from "../../../codec/layout.js";
import { SENSITIVE, yesNo } from "../../function.js";
import { icmHeader } from "../../icm-header.js";
import { REGISTRATION_TYPES, sixLines } from "./address-lines.js";

const header = icmHeader("BDSDEP");
const route = {
  participant: numericId(29, 8),
  transactionNumber: id(37, 16, { about: "The route's key, or ARF number" }),
};

const item = {
  ...route,
  primaryTransactionNumber: id(53, 16, { about: "The original transaction, for a trailing document or a split" }),
  // Type 55's table gives this a length of 29.
  customerAccount: text(69, 20, SENSITIVE),
};

const security = {
  cusipPrefix: text(89, 2, { about: "00" }),
  cusip: cusip(91, 9),
  checkDigit: text(100, 1, { about: "0" }),
};
const endOfRoute = (position: number): TextField =>
  code(position, 1, { " ": "More records follow", E: "The route's last record" });
const zeros = (position: number): TextField => numericId(position, 2, { about: "Filler that must be 00" });

const CHANGES = {
  A: "Add a deposit",
  C: "Route",
  E: "Re-route",
  J: "Reject",
  S: "Split",
  T: "Amend",
  O: "Change the customer's account number",
};
const RESTRICTED = { "0": "Not restricted", "1": "Restricted" };
const RESTRICTED_SERVICES = {
  F: "Full sale",
  P: "Partial sale",
  L: "Legend removal",
  G: "Gift",
  B: "Breakdown",
  C: "Custody only",
};

const RETURN_REASONS = {
  "01": "Cannot be transferred",
  "02": "Expired",
  "03": "Restricted mutual fund",
  "04": "Escheated",
  "05": "Confiscated by the transfer agent",
  "06": "Lost and replaced",
  "07": "Too old to redeem",
  "08": "Cannot be transferred or held in the account",
  "09": "No market value",
  "10": "Documents are missing",
  "11": "A coupon is past due",
  "12": "In default",
  "13": "Regulation S",
  "14": "The customer asked",
  "15": "The branch asked",
  "16": "No transfer agent",
  "17": "Israeli bonds",
};

const MAIL_TYPES = {
  "01": "First class",
  "02": "FedEx",
  "03": "Pick up",
  "04": "Deliver",
  "05": "DHL",
  "06": "UPS",
  "07": "Airborne",
};

export const BDS_MESSAGING = [
  record("transaction", 495, {
    ...header,
    dataType: constant(27, "50"),
    ...item,
    cusip: cusip(89, 12),
    sentDate: date(101),
    sentTime: text(109, 8, { about: "The guide gives no format" }),
    routeNumber: numericId(117, 8),
    accountStencil: text(125, 210, { about: "The account's name and address, in six lines of 35", ...SENSITIVE }),
    certificateCount: count(335, 3),
    documentCount: count(338, 3),
    totalQuantity: decimal(341, 13),
    deferredCredit: yesNo(354, "Credit is deferred"),
    plxDeposit: numericId(355, 1, { about: "The PLX deposit ticket indicator" }),
    changeStatus: code(356, 1, CHANGES),
    negotiable: code(357, 1, { " ": "Not negotiable", N: "Negotiable" }),
    restriction: code(358, 1, { ...RESTRICTED, ...RESTRICTED_SERVICES }),
    originationBox: text(359, 7, { about: "Right-justified" }),
    destinationBox: text(366, 7, { about: "Right-justified" }),
    toParticipant: id(373, 8, { about: "For a movement between participants' boxes" }),
    windowTicket: id(381, 6),
    registrationCount: count(387, 3),
    rush: code(390, 1, { " ": "No", R: "Rush" }),
    communicationIssue: text(391, 1),
    drsIssue: text(392, 1),
    image: text(393, 1),
    cancel: code(394, 1, { " ": "No", C: "Cancel", R: "Return", V: "Void" }),
    secondCusip: cusip(395, 12, {
      about: "The guide does not say how it differs from the first, which is its default",
    }),
    redemptionQuantity: decimal(407, 13),
    securityDescription: text(420, 28),
    ...filler(448, 1),
    ofac: code(449, 1, { Y: "The registration is clear of OFAC violations" }),
    endOfRoute: endOfRoute(450),
    ...filler(451, 19),
    timestamp: text(470, 26, { about: "The guide gives no format" }),
  }),
  record("certificate", 495, {
    ...header,
    dataType: constant(27, "51"),
    ...item,
    ...security,
    certificateNumber: numericId(101, 12),
    denomination: decimal(113, 13),
    zeros: zeros(126),
    issueDate: date(128),
    nextCouponDate: date(136),
    restricted: code(144, 1, RESTRICTED),
    restrictionExpiry: date(145),
    registrationType: code(153, 1, REGISTRATION_TYPES),
    form: code(154, 1, { B: "Bearer", R: "Registered" }),
    ...sixLines("registration", 155),
    comment: text(365, 40, SENSITIVE),
    certificateSequence: numericId(405, 3, { about: "000 for a deposit" }),
    ...filler(408, 1),
    sicCheck: text(409, 1),
    certificatePrefix: text(410, 4),
    ...filler(414, 36),
    endOfRoute: endOfRoute(450),
    ...filler(451, 45),
  }),
  record("document", 455, {
    ...header,
    dataType: constant(27, "52"),
    ...item,
    ...security,
    documentSequence: numericId(101, 3),
    documentType: numericId(104, 3),
    expiryDate: date(107),
    attached: yesNo(115, "The document is attached"),
    documentIndicator: text(116, 2, { about: "ML-DOC-OR-IN, which the guide does not explain" }),
    ...filler(118, 337),
    endOfRoute: endOfRoute(455),
  }),
  record("transfer", 455, {
    ...header,
    dataType: constant(27, "53"),
    ...item,
    ...security,
    transferSequence: numericId(101, 3),
    transferType: code(104, 3, { "  R": "Restricted", "  C": "Customer", "  F": "Firm" }, { about: "Right-justified" }),
    quantity: decimal(107, 13),
    fraction: decimal(120, 5, { scale: 5 }),
    zeros: zeros(125),
    ...filler(127, 1),
    ...sixLines("registration", 128),
    taxId: id(338, 10, SENSITIVE),
    reinvestmentType: text(348, 1, { about: "Not in use" }),
    withholding: text(349, 1),
    citizen: code(350, 1, { "0": "Yes", "1": "No" }, SENSITIVE),
    dividendType: text(351, 3, { about: "Not in use" }),
    beneficial: text(354, 1, { about: "Not in use" }),
    redemptionAmount: decimal(355, 13, { scale: 2 }),
    ...filler(368, 1),
    destinationBox: text(369, 7),
    charitable: yesNo(376, "A charitable gift"),
    ...filler(377, 78),
    endOfRoute: endOfRoute(455),
  }),
  record("breakdown", 455, {
    ...header,
    dataType: constant(27, "54"),
    ...item,
    ...security,
    breakdownCount: count(101, 3),
    breakdowns: repeat(
      104,
      21,
      10,
      { certificates: count(1, 3), denomination: decimal(4, 13), fraction: decimal(17, 5, { scale: 5 }) },
      { zeroed: true },
    ),
    zeros: zeros(314),
    ...filler(316, 139),
    endOfRoute: endOfRoute(455),
  }),
  record("mail", 500, {
    ...header,
    dataType: constant(27, "55"),
    ...item,
    ...security,
    letterType: text(101, 2),
    reason: code(103, 2, RETURN_REASONS, { about: "Why the security is returned" }),
    mailType: code(105, 2, MAIL_TYPES),
    ...sixLines("address", 107),
    comments: text(317, 120, SENSITIVE),
    signature: numericId(437, 1, { about: "Whose signature goes on the letter" }),
    ...filler(438, 17),
    endOfRoute: endOfRoute(455),
    ...filler(456, 45),
  }),
  record("text", 500, {
    ...header,
    dataType: constant(27, "56"),
    ...route,
    sentDate: date(53),
    sentTime: text(61, 8),
    routeNumber: numericId(69, 8),
    text: text(77, 120, SENSITIVE),
    sender: text(197, 20, { about: "Name and telephone number", ...SENSITIVE }),
    senderAddress: text(217, 210, SENSITIVE),
    ...filler(427, 28),
    endOfRoute: endOfRoute(455),
    ...filler(456, 45),
  }),
] as const;
