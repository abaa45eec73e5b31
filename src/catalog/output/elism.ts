/** ELISMD is ELISM with a description at position 18, which moves every later field on by 20. */
import type { FlagsField } from "../../codec/fields.js";
import { code, cusip, filler, flags, marker, moved, packed, signed, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction, yesNo } from "../function.js";

const GUIDE = "13.03 Eligible Municipal Securities (ELISM) and With Descriptions (ELISMD), June 2011";

// The guide prints B and M in Cyrillic look-alikes, and its section 4 misplaces the field at 8.
const BOND_TYPES = {
  " ": "Not known, or in transition",
  A: "All services",
  B: "Bearer services only",
  D: "Interchangeable; bearer services only",
  I: "Interchangeable; bearer services only",
  R: "Registered services only",
  E: "Book entry only",
  M: "Multi-purpose; registered services only",
};

const CHILLS = {
  fedFunds: "No chill, and nothing is refused: the security settles in same-day funds",
  deposit: "Deposits are refused",
  cod: "Certificate-on-demand withdrawals are refused",
  wt: "Withdrawals by transfer are refused",
  deliverOrder: "Deliver orders are refused",
  pledge: "Pledges are refused",
  segregation: "Segregation is refused",
  interDepository: "Movements between depositories are chilled",
};

const STATUS = {
  interim: "In interim status",
  deleting: "Being deleted at DTC",
  frozen: "Frozen: only withdrawals are allowed",
  inReorg: "In reorganization",
  paperWtOnly: "A communication issue: withdrawals by transfer must be on paper",
  fastWt: "Withdrawals by transfer go through FAST",
  fastCod: "Certificate-on-demand withdrawals go through FAST",
  noReinvestment: "Dividends cannot be reinvested",
};

const LESS_ACTIVE_FEES = {
  " ": "None",
  "0": "None",
  "1": "On deposits",
  "2": "On withdrawals by transfer",
  "3": "On long positions",
  "4": "On deposits and withdrawals by transfer",
  "5": "On deposits and long positions",
  "6": "On withdrawals by transfer and long positions",
  "7": "On deposits, withdrawals by transfer and long positions",
};

const SPECIAL_DEPOSITS = {
  " ": "The usual procedures",
  I24: "Cannot be transferred",
  I28: "Cannot be transferred for now",
  LTD: "A limited partnership",
};

const EXEMPTIONS = { "0": "None", "1": "Principal", "2": "Income", "3": "Principal and income" };

const ATTESTATIONS = { "1": "Conforming", "2": "Not conforming", "3": "Not conforming" };

const TAX_CREDIT_TYPES = {
  "1": "Redemption and tax credit together",
  "2": "Redemption, tax credit and interest together",
  "3": "Tax credit strip",
  "4": "Redemption strip",
  "5": "Redemption and interest strip",
  "6": "Interest strip",
};

const LOCK_REASONS = { " ": "Not locked", "0": "Locked by DTCC", "1": "Locked by DTCC for compliance" };

// The guide gives these codes other meanings in each of the two records.
const ELISM_DRS_FORMS = {
  " ": "Not eligible for DRS",
  "0": "Statements only at DTC; the transfer agent has certificates",
  "1": "Statements only",
  "2": "Eligible but not taking part; certificates only",
};
const ELISMD_DRS_FORMS = {
  " ": "Not eligible for DRS",
  "0": "Statements or certificates",
  "1": "Statements only",
  "2": "Statements only at DTC; the transfer agent has certificates",
};

const DRS_FORM = { about: "The form in which a withdrawal by transfer can be had" };

/** A packed flag byte, and the place of its copy in characters. */
function flagsWithCopy<Bit extends string>(
  position: number,
  copyAt: number,
  bits: Record<Bit, string>,
): FlagsField<Bit> {
  return flags(position, bits, { usage: "packed", inText: flags(copyAt, bits, { usage: "digits" }) });
}

const security = {
  countryCode: text(1, 2, { about: "Zeros" }),
  cusip: cusip(3, 9),
  checkDigit: text(12, 1, { about: "The international check digit; zero" }),
  bondType: code(13, 1, BOND_TYPES),
};

const feeInText = signed(53, 5, { scale: 2, about: "The fee again, in characters" });
// ELISMD's table calls the fee "Numeric". It is packed, as in ELISM.
const fee = packed(18, 3, { scale: 2, inText: feeInText, about: "Not an amount when variableFee is true" });

const terms = {
  transferAgentFee: fee,
  variableFee: marker(fee, 1, { about: "The fee reads 0.01, which means that it varies: ask the transfer agent" }),
  lessActiveFee: code(21, 1, LESS_ACTIVE_FEES),
  specialDeposit: code(22, 3, SPECIAL_DEPOSITS),
  exemption: code(25, 1, EXEMPTIONS, { about: "The P & I type: which payments have an exemption" }),
  reorgDeposit: yesNo(26, "Eligible for reorganization deposits"),
  fedBookEntry: yesNo(27, "A Federal Reserve book-entry security"),
  fractional: yesNo(28, "A fractional contra CUSIP, not to be used for deposits"),
  custodyOnly: yesNo(29, "Eligible for custody services alone"),
  drsEligible: yesNo(30, "Eligible for direct registration"),
  section3c7: yesNo(31, "The issuer relies on section 3(c)(7) of the Investment Company Act"),
  rule144a: yesNo(32, "Eligible for resale under Rule 144A when first registered"),
  regulationS: yesNo(33, "To be offered outside the United States under Regulation S"),
  segregation100: yesNo(34, "Eligible for the Segregation 100 program"),
  autoCertification: yesNo(35, "Eligible for the auto certification program"),
  foreignEds: yesNo(36, "In a foreign currency, and eligible for the Elective Dividend Service"),
  expandedChills: text(37, 8, { about: "The chill flags again as 0 and 1, bit 8 first" }),
  expandedStatus: text(45, 8, { about: "The status flags again as 0 and 1, bit 8 first" }),
  expandedFee: feeInText,
  foreignOrdinary: yesNo(58, "Eligible for foreign ordinary securities processing"),
  drsForm: code(59, 1, ELISM_DRS_FORMS, DRS_FORM),
  rateAttestation: code(60, 1, ATTESTATIONS, {
    about: "For a CMO or ABS: whether its final rate is likely to reach DTC before the payable date",
  }),
  // ELISM's table gives this field no length.
  spanishTax: yesNo(61, "Subject to Spanish tax withholding"),
  taxCredit: yesNo(62, "A Build America Bond with a tax credit in place of interest"),
  taxCreditType: code(63, 1, TAX_CREDIT_TYPES),
  extendedMaturity: yesNo(64, "The maturity date can be extended"),
  ofacSanctioned: yesNo(65, "Restricted under OFAC sanctions"),
  globalLock: yesNo(66, "Locked against all activity at DTC"),
  globalLockReason: code(67, 1, LOCK_REASONS),
};

export const ELISM = dtcFunction({
  name: "ELISM",
  title: "Eligible municipal securities",
  guide: GUIDE,
  schedule: { opens: ["19:30"], closes: "15:00" },
  records: [
    record("security", 150, {
      ...security,
      chills: flagsWithCopy(14, 37, CHILLS),
      status: flagsWithCopy(16, 45, STATUS),
      ...terms,
      ...filler(68, 83),
    }),
  ],
});

export const ELISMD = dtcFunction({
  name: "ELISMD",
  title: "Eligible municipal securities, with descriptions",
  guide: GUIDE,
  schedule: { opens: ["19:30"], closes: "15:00" },
  records: [
    record("security", 150, {
      ...security,
      chills: flagsWithCopy(14, 57, CHILLS),
      status: flagsWithCopy(16, 65, STATUS),
      description: text(18, 20),
      ...moved(terms, 20),
      drsForm: code(79, 1, ELISMD_DRS_FORMS, DRS_FORM),
      ...filler(88, 63),
    }),
  ],
});
