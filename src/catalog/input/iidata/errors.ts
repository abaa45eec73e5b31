import type { ErrorCodes } from "../../function.js";
import { reasons } from "../../function.js";

const amount = (fieldCode: string, field: string, what: string): ErrorCodes =>
  reasons(fieldCode, field, { "9AAF": `${what} must be a number or blank` });

export const IIDATA_ERRORS: ErrorCodes = {
  ...reasons("AAAI", "mode", { IAA3: "The common and detail records differ in test or production mode" }),
  ...reasons("AAAJ", "recordSuffix", { IAB6: "The record suffix is neither 01 nor 02" }),
  ...reasons("AAAK", "version", { "9AAE": "The version is neither 01 nor 02" }),
  ...reasons("GABN", "transactionType", {
    "9AAE": "The transaction type is not 1, 3, 4 or 5, or this submitter may not send it",
    IACG: "Only an allocation or a substitution takes a trailer",
  }),
  ...reasons("GABO", "dataType", {
    "9AAE": "The data type is not C, D or L",
    IAA7: "The detail has no accepted common record with its block reference",
    IAA8: "An allocation or a substitution has no detail records",
    IABC: "A cancellation or a rejection takes no detail records",
    IABG: "The cancelled detail and its original differ in whether they are stepped out",
    IACF: "The trailer has no common record",
    IACH: "The set already has its trailer",
  }),
  ...reasons("CAAQ", "submittingInstitution", {
    "9AAN": "The submitting institution is not eligible for the ID system",
    IAAE: "The submitting institution has chosen not to receive rejections",
  }),
  ...reasons("CAAA", "institution", {
    "9AAN": "The institution is not eligible for the ID system",
    "9AAE": "The institution is not the submitting institution",
    "9AAF": "The institution is not numeric",
    IAAL: "The institution has chosen matching, and its account is not in the Standing Instructions Database (SID)",
    IAAW: "The instruction is neither for matching nor to be sent to the broker",
  }),
  ...reasons("GAAT", "blockReference", {
    IAAN: "An earlier allocation has this block reference",
    IAA4: "No earlier allocation has this block reference",
    IAA1: "The allocation with this block reference is cancelled already",
    IABD: "The allocation with this block reference is rejected already",
  }),
  ...reasons("CAGJ", "detailReference", {
    IAAN: "Another detail in the set has this reference",
    "9AA5": "The detail reference is blank",
  }),
  ...reasons("CAAB", "broker", {
    "9AAN": "The branch or executing broker is not eligible for the ID system",
    "9AAF": "The branch or executing broker is not numeric",
    IAAE: "The broker is to be notified, and it and its clearing broker have chosen not to receive instructions",
    IAA4: "Only the broker named in the original instruction may reject it",
    IABI: "The broker cannot reject a set once an allocation has matched",
  }),
  ...reasons("EAAB", "notifyBroker", { "9AAE": "The notify indicator is neither Y nor N" }),
  ...reasons("GAC3", "allocationReason", { "9AAE": "The allocation reason is not a listed code" }),
  ...reasons("DAA3", "totalQuantity", {
    "9AAF": "The total quantity is not numeric",
    "9AAH": "A regular-way trade needs a total quantity above zero",
    IABB: "The total quantity is not that of the original allocation",
  }),
  ...reasons("GAAI", "currency", { "9AAE": "The currency is not an accepted ISO code" }),
  ...reasons("DAAD", "price", {
    "9AAF": "The price is not numeric",
    "9AAH": "A regular-way trade needs a price above zero",
  }),
  ...reasons("EAAA", "side", { "9AAE": "The side is neither 1 nor 2" }),
  ...reasons("BAAB", "tradeDate", {
    "9AAJ": "The trade date is not a date",
    IAAF: "The trade settles in the United States, and its trade date is in the future",
    IAAG: "The trade settles abroad, and its trade date is over a day in the future",
    IAAH: "The trade date is over 250 settlement days ago",
  }),
  ...reasons("BAAA", "settlementDate", {
    "9AAJ":
      "The settlement date is not a date, is missing from a regular-way trade, is over two years away, or is no DTC settlement day",
    "9AAK": "The settlement date is before the trade date",
  }),
  ...reasons("GAAP", "numberingSystem", { "9AAE": "The numbering system is not a listed code" }),
  ...reasons("GAAP", "securityId", {
    "9AAO": "The security identifier is not of its numbering system's form",
    "9ABE": "The ISIN is blank, or its country or a check digit is wrong",
    "9AAP": "The CUSIP's check digit is wrong, or it has a country code or an ISIN check digit",
    "9AAQ":
      "The SEDOL's check digit is wrong, it lacks its two leading zeros, or it has a country code or an ISIN check digit",
    "9AA5": "Matching needs a security identifier",
    IAA6: "One of the security identifier, the ticker symbol and the description is needed",
  }),
  ...reasons("GAAE", "securityType", {
    "9AAE": "The security type is not a listed code",
    "9AA5": "Matching needs a security type when the security is not eligible at DTC",
    "9ABE": "An ISIN needs a security type",
  }),
  ...reasons("GAAG", "reason", {
    "9AAE": "The cancellation reason is not a listed code",
    "9AAA": "An allocation or a substitution takes the reason 000",
  }),
  ...reasons("GABI", "reason", { "9AAE": "The rejection reason is not a listed code" }),
  ...reasons("GABP", "substitution", {
    "9AAE": "The substitution indicator is not O, C, S or R",
    "9AEH": "A detail cannot be cancelled or substituted until its set is complete",
    IAA9: "An allocation's details take the indicator O",
    IABA: "A substitution's details take the indicator C, S or R",
  }),
  ...reasons("GABQ", "institutionAccount", { "9AAE": "The institution's account number is blank" }),
  ...reasons("DAAA", "quantity", {
    "9AAF": "The quantity is not numeric",
    "9AAH": "A regular-way trade needs a quantity above zero",
    IAAJ: "The quantity is over 999,999,999, the most that DTC can settle",
  }),
  ...reasons("GABL", "commissionType", {
    "9AAE": "The commission type is not C, F, D or U",
    "9AAA": "The commission type is unknown, and the commissions are above zero",
  }),
  ...reasons("CAAN", "brokerOfCredit", {
    "9AAN": "The broker of credit is not eligible for the ID system",
    "9AAF": "The broker of credit is not numeric",
    "9AA6": "Both an ID and a non-ID broker of credit are given",
  }),
  ...reasons("CAAF", "stepInBroker", {
    "9AAN": "The step-in broker is not eligible for the ID system",
    "9AAF": "The step-in broker is not numeric",
    IAAE: "The step-in broker is to be notified, and it and its clearing broker have chosen not to receive instructions",
  }),
  ...reasons("CAAS", "nonIdStepInBroker", { "9AAE": "Both an ID and a non-ID step-in broker are given" }),
  ...reasons("EAA6", "notifyStepInBroker", { "9AAE": "The step-in notify indicator is neither Y nor N" }),
  ...reasons("GAAD", "settlementType", { "9AAE": "The settlement type is not 1, 2, 3 or 4" }),
  ...reasons("DAAE", "netAmount", {
    "9AAF": "The net amount is not numeric",
    "9AAH": "A regular-way trade needs a net amount above zero",
    "9AAK": "The net amount is over $9,999,999,999.99, the most that DTC can settle",
  }),
  ...amount("DAAJ", "commission", "The commission"),
  ...reasons("DAAJ", "commission", { "9AAE": "A commission in percent is over 100" }),
  ...amount("DAA4", "brokerOfCreditCommission", "The broker of credit's commission"),
  ...amount("DAAI", "interest", "The interest"),
  ...amount("DAAL", "fees", "The SEC, registration and shipping fees"),
  ...amount("DAAN", "localTax", "The local tax"),
  ...amount("DAAO", "countryTax", "The country tax"),
  ...amount("DAAH", "otherCharges", "The other charges"),
  ...amount("DAAF", "principal", "The principal"),
  ...reasons("EAAC", "splitCurrency", { "9AAF": "The split currency indicator is neither Y nor N" }),
  ...reasons("GAAS", "settlementLocation", { "9AAE": "The settlement location is not an accepted code" }),
  ...reasons("CAAH", "agent", {
    "9AAF": "The agent is not numeric",
    "9AAN": "The agent is not eligible for the ID system",
    "9AA5": "An agent is needed, since the institution's account is not in SID",
  }),
  ...reasons("CAAY", "clearingBroker", {
    "9AAN": "The clearing broker is not eligible for the ID system",
    IAAE: "The clearing broker has chosen not to receive instructions",
  }),
  ...reasons("GABW", "stepOutReason1", { "9AAE": "The first step-out reason is not a listed code" }),
  ...reasons("GABX", "stepOutReason2", { "9AAE": "The second step-out reason is not a listed code" }),
  ...reasons("GABV", "stepOutReason3", { "9AAE": "The third step-out reason is not a listed code" }),
};
