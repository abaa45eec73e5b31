/**
 * BDS types 01 to 06. The guide calls their 10-byte quantities 9(10)V9(5), and its text cites positions 5 further on.
 * Assumed: the tables' positions hold, and those quantities are whole shares.
 */
import {
  code,
  constant,
  count,
  cusip,
  date,
  decimal,
  filler,
  id,
  numericId,
  repeat,
  text,
} from "../../../codec/fields.js";
import { record } from "../../../codec/layout.js";
import { SENSITIVE, yesNo } from "../../function.js";
import { holds, numericParticipant } from "../../holds.js";
import { icmHeader } from "../../icm-header.js";
import { REGISTRATION_TYPES, sixLines } from "./address-lines.js";

const header = icmHeader("BDSDEP");
const deposit = {
  participant: numericParticipant(29, 8),
  createDate: date(37),
  branch: id(45, 4),
  branchSequence: numericId(49, 4),
};

const document = {
  ...deposit,
  documentSequence: numericId(53, 3),
  documentType: numericId(56, 3),
  expiryDate: date(59),
  sent: yesNo(67, "The document has been sent"),
  airbill: id(68, 16),
  ...filler(84, 372),
};

const COURIERS = {
  "01": "Airborne Express",
  "02": "Brinks",
  "03": "Brooks",
  "04": "DHL",
  "05": "Eastern Connection",
  "06": "Express Mail",
  "07": "Federal Armored",
  "08": "Federal Express",
  "09": "Ledfoot",
  "10": "Network",
  "11": "United Parcel Service",
  "12": "Virginia Express",
  "13": "A messenger",
};

const ROUTINGS = {
  "01": "Deposit at DTC",
  "02": "Return to the participant",
  "03": "NSCC window",
  "04": "Custody deposit at DTC",
  "05": "Custody transfer",
};

const WITHHOLDING = {
  " ": "None",
  A: "No tax id was given",
  B: "The tax id was not certified",
  C: "The Treasury says that the tax id is wrong",
  D: "The withholding status was not certified",
  E: "The payee has declared backup withholding",
  F: "The Treasury has ordered backup withholding",
};

export const BDS_NON_MESSAGING = [
  record("deposit", 450, {
    ...header,
    dataType: constant(27, "01"),
    ...deposit,
    courier: code(53, 2, COURIERS),
    airbill: id(55, 16),
    depositType: code(71, 2, { "01": "Regular", "02": "Legal", "06": "Reorganization" }),
    cusip: cusip(73, 9),
    quantity: decimal(82, 10),
    certificateCount: count(92, 3),
    documentCount: count(95, 3),
    customerAccount: text(98, 20, SENSITIVE),
    ...sixLines("registration", 118),
    securityId: holds("neither", id(328, 12, { about: "The participant's own" })),
    securityDescription: text(340, 28),
    ...filler(368, 1),
    ofac: code(369, 1, { Y: "Clear of OFAC violations" }),
    secondName: yesNo(370, "The participant has a second-name letter on file"),
    nameChange: yesNo(371, "The security has changed its name"),
    previousCusip: cusip(372, 9, { about: "As on the certificates" }),
    reorganization: yesNo(381, "The security is in a reorganization"),
    priority: code(382, 1, { Y: "Priority", N: "No priority", S: "SIC check only", R: "Deferred reorganization" }),
    routing: code(383, 2, ROUTINGS),
    employee: id(385, 10, SENSITIVE),
    participantReference: text(395, 40, SENSITIVE),
    originalCreateDate: date(435),
    originalBranch: id(443, 4),
    originalBranchSequence: numericId(447, 4),
  }),
  record("depositCertificate", 450, {
    ...header,
    dataType: constant(27, "02"),
    ...deposit,
    certificateSequence: numericId(53, 3),
    ...filler(56, 5),
    certificateNumber: numericId(61, 12),
    denomination: decimal(73, 10),
    issueDate: date(83),
    nextCouponDate: date(91),
    nextCouponNumber: numericId(99, 3),
    sicCheck: yesNo(102, "To be checked with the Securities Information Center"),
    restricted: yesNo(103, "The certificate is restricted"),
    restrictionExpiry: date(104),
    ...sixLines("registration", 112),
    registrationType: code(322, 1, REGISTRATION_TYPES),
    comment: text(323, 40, SENSITIVE),
    ...filler(363, 88),
  }),
  record("depositDocument", 455, { ...header, dataType: constant(27, "03"), ...document }),
  record("comment", 455, {
    ...header,
    dataType: constant(27, "04"),
    ...deposit,
    commentSequence: numericId(53, 1),
    text: text(54, 79, SENSITIVE),
    ...filler(133, 323),
  }),
  record("trailingDocument", 455, { ...header, dataType: constant(27, "05"), ...document }),
  record("custody", 450, {
    ...header,
    dataType: constant(27, "06"),
    ...deposit,
    negotiable: yesNo(53, "The deposit is negotiable"),
    destination: numericId(54, 7, { about: "The custody account that it is booked in" }),
    transferDestination: numericId(61, 7),
    transferQuantity: decimal(68, 10),
    ...sixLines("registration", 78),
    breakdowns: repeat(
      288,
      18,
      5,
      { certificates: count(1, 3), denomination: decimal(4, 15, { scale: 5 }) },
      { zeroed: true },
    ),
    taxId: id(378, 9, SENSITIVE),
    withholding: code(387, 1, WITHHOLDING, SENSITIVE),
    communicationIssue: code(388, 1, {
      " ": "Not a communications issue",
      "0": "US citizen",
      "1": "Non-resident alien",
    }),
    ...filler(389, 62),
  }),
] as const;
