/** Appendix A. The guide prints a few codes in Cyrillic look-alikes, and two rows have lost their codes. */
import type { Codes } from "../../../codec/fields.js";
import type { ErrorCodes } from "../../function.js";
import { reasons } from "../../function.js";

const NOT_NUMERIC = { "9AAF": "It is not numeric" };
const NOT_ZERO = { ...NOT_NUMERIC, "9AAH": "It is zero" };
const BLANK = { "9AA5": "It is blank" };
const invalid = (message: string): Codes => ({ "9AAE": message });
const dated = (fieldCode: string, field: string, more: Codes = {}): ErrorCodes =>
  reasons(fieldCode, field, { "9AAJ": "It is not a date", ...more });
const feature = (fieldCode: string, field: string, more: string = ""): ErrorCodes =>
  reasons(fieldCode, field, invalid(`It is neither Y nor N, or the issuer is not set up for it${more}`));
const WITH_DETAILS = ", or it is N and its details are given";
const IN_LIFE = "It is not between the settlement date and maturity";
const UNIT = invalid("It is not Y, M, W or D");
const ENTITY = {
  ...BLANK,
  "9AAE": "It is no US postal code, or is not what this type of draft takes",
  "9AAO": "It is no ISO country code",
};
const AS_ORIGINAL = "must be as in the original issuance";

const CUSIP = {
  "9AA0": "It has a character that a CUSIP cannot have",
  "9AA1": "Its check digit is wrong",
  "9AAH": "Its issuer number is zeros",
  MAAC: "Its issuer is not in DTC's table, or is frozen or being deleted",
  MAAE: "It is inactive at DTC",
};

export const MMICDI_ERRORS: ErrorCodes = {
  ...reasons("AAAH", "dataType", {
    "9AA6": "The instruction is a duplicate",
    "9AA7": "ATP rejected the instruction or its deliver order",
    "9AAL":
      "It is past the cutoff: 14:45 for a valued issuance, 16:45 for a free one of a new security, 18:00 for any other",
    MAAP: "The cancellation matches no pending issuance",
  }),
  ...dated("BAA0", "principalTargetDate", invalid(`${IN_LIFE}, or is off the cycle of income payments`)),
  ...dated("BAA1", "principalActualDate", invalid(`${IN_LIFE}, or is no business day`)),
  ...dated(
    "BAA2",
    "principalRecordDate",
    invalid("It is not between the settlement date and the first payment, or is not the income's record date"),
  ),
  ...dated("BAA3", "lastTenderEnd", invalid("It is after maturity")),
  ...dated("BAA4", "firstCallDate", invalid(IN_LIFE)),
  ...dated("BAA5", "incomeTargetDate", invalid(IN_LIFE)),
  ...dated("BAA6", "incomeActualDate", invalid(`${IN_LIFE}, or is no business day`)),
  ...reasons("BAAA", "settlementDate", {
    "9AA8": "It has passed",
    "9AAE": "It is before the dated date",
    "9AAJ": "It is not a date, is no DTC business day, is over 15 days away, or is not before the first record date",
  }),
  ...dated("BAAC", "stepUpDate", invalid("It is given, and there is no step-up")),
  ...dated("BAAH", "datedDate"),
  ...reasons("BAAI", "maturityDate", {
    "9AAE": "It is not after the dated date; or, for a discount issuer, is over a year away or does not fit the CUSIP",
    "9AAJ": "It is not a date, or is within five years and is no business day",
    "9AAZ": "It is not after the settlement date",
    MAAN: "The issuer number is not for maturities of that year",
  }),
  ...reasons(
    "BAAL",
    "incomeDayOfMonth",
    invalid("It is not from 1 to 31, or is given with an interval of weeks or days"),
  ),
  ...reasons(
    "BAAM",
    "incomeDayCalendar",
    invalid("It is neither B nor C, or is given with an interval of weeks or days"),
  ),
  ...reasons(
    "BAAN",
    "incomeWeekOfMonth",
    invalid("It is not from 1 to 4, or is given with an interval of weeks or days"),
  ),
  ...reasons("BAAO", "incomeDayOfWeek", {
    "9AA5": "It is blank, with an interval of weeks or days",
    "9AAE": "It is no weekday, or is given together with a day of the month",
  }),
  ...dated("BAAP", "firstTenderStart", {
    "9AAE": "It is after maturity or a later tender date",
    "9AAZ": "It is before the settlement date",
  }),
  ...dated("BAAQ", "firstTenderEnd", invalid("It is after maturity or a later tender date")),
  ...dated("BAAR", "firstTenderPayDate", invalid("It is after maturity")),
  ...reasons("BAAS", "principalDayOfMonth", {
    "9AAE": "It is given together with a week or weekday or with an interval of weeks or days, or is not the income's",
    "9AAJ": "It is not from 1 to 31",
  }),
  ...reasons(
    "BAAT",
    "principalDayCalendar",
    invalid("It is neither B nor C, is given with an interval of weeks or days, or is not the income's"),
  ),
  ...reasons(
    "BAAU",
    "principalWeekOfMonth",
    invalid("It is not from 1 to 4, is given with an interval of weeks or days, or is not the income's"),
  ),
  ...reasons(
    "BAAV",
    "principalDayOfWeek",
    invalid("It is not from 1 to 5, is given with an interval of weeks or days, or is not the income's"),
  ),
  ...reasons("BAAW", "principalRecordDays", {
    ...NOT_NUMERIC,
    "9AAE": "It is given together with a record date, or is not the income's",
    "9AAH": "Neither it nor a record date is given",
  }),
  ...reasons("BAAX", "finalPrincipalDays", NOT_NUMERIC),
  ...reasons("BAAY", "finalIncomeDays", NOT_NUMERIC),
  ...dated("BAAZ", "drawnDate", { "9ABA": "It is after the settlement date" }),
  ...dated("BABV", "acceptedDate", invalid("It is after the day that the draft was drawn")),
  ...dated("BABW", "draftMaturityDate", invalid("It is not after the day that the draft was drawn")),
  ...dated("BABX", "shipmentDate", invalid("This type of draft needs a shipment date or a sight date")),
  ...dated("BABY", "sightDate", invalid("It is after today")),
  ...dated("BABZ", "warehouseDate", invalid("A storage draft needs one")),
  ...reasons("CAAJ", "issuingAgent", {
    ...NOT_ZERO,
    "9AAT": "It is no DTC participant",
    "9AAU": "It is chilled for valued deliveries",
    "9AAW": "It is chilled for free deliveries",
    MAAA: "It is no issuing agent for this product",
    MAAB: "It is no issuing agent for this issuer",
  }),
  ...reasons("CAAK", "payingAgent", {
    ...NOT_NUMERIC,
    "9AAT": "It is no DTC participant",
    MAAA: "It is no paying agent for this product",
    MAAB: "It is no paying agent for this issuer",
  }),
  ...reasons("CAAL", "receiver", {
    ...NOT_ZERO,
    "9AAT": "It is no DTC participant",
    "9AAU": "It is chilled for valued deliveries",
    "9AAW": "It is chilled for free deliveries",
    "9AAY": "It is not eligible for same-day funds",
    MAAO: "It is the issuing agent",
  }),
  ...reasons("CAGW", "draftNumber", { ...NOT_ZERO, "9AAE": "Another draft has this number" }),
  ...reasons("DAA0", "callPrice", NOT_ZERO),
  ...reasons("DAA1", "principalSpread", NOT_NUMERIC),
  ...reasons("DAAA", "principal", {
    ...NOT_ZERO,
    "9AA2": "A valued delivery is of at most 50,000,000",
    "9AA3": "A free delivery is of at most 999,999,999",
  }),
  ...reasons("DAAT", "settlementAmount", {
    ...NOT_NUMERIC,
    "9AA4": "It is over $9,999,999,999.99",
    "9AA9": "It is below the liquidation preference",
  }),
  ...reasons("DAAU", "minimumDenomination", NOT_ZERO),
  ...reasons("DAAV", "increment", NOT_ZERO),
  ...reasons("DAAY", "incomeAmount", {
    ...NOT_ZERO,
    "9AA9": "It is not the amount that DTC calculates",
    "9AAE": "It is over 999.999999",
  }),
  ...reasons("DAAZ", "incomeSpread", NOT_NUMERIC),
  ...reasons("DAGC", "faceValue", NOT_NUMERIC),
  ...reasons("DAGD", "tenorDays", NOT_ZERO),
  ...reasons("DAGE", "value", {
    ...NOT_NUMERIC,
    "9AAE": "A draft's commodities are not all valued alike, or are worth less than the draft",
  }),
  ...reasons("DAGF", "percentage", {
    ...NOT_NUMERIC,
    "9AAE": "A draft's percentages do not add up to between 98 and 102",
  }),
  ...feature("EAA0", "amortizing", WITH_DETAILS),
  ...feature("EAA2", "taxable"),
  ...reasons("EAAE", "finalPrincipalCalendar", invalid("It is neither B nor C, or is given with no days")),
  ...reasons("EAAF", "finalIncomeCalendar", invalid("It is neither B nor C, or is given with no days")),
  ...reasons("EAAG", "principalSpread", invalid("Its sign is neither + nor -")),
  ...reasons("EAAH", "principalRecordCalendar", invalid("It is neither B nor C, or is not the income's")),
  ...reasons("EAAI", "principalRecordRoll", invalid("It is neither A nor B, or is not the income's")),
  ...reasons(
    "EAAJ",
    "principalLondonCalendar",
    invalid("It is neither Y nor N, or is Y for principal that is not indexed"),
  ),
  ...reasons("EAAK", "incomeLondonCalendar", invalid("It is neither Y nor N")),
  ...reasons("EAAL", "incomeSpread", invalid("Its sign is neither + nor -")),
  ...feature("EAAN", "indexedPrincipal", WITH_DETAILS),
  ...feature("EAAP", "foreignCurrency"),
  ...reasons("EAAQ", "paidInCurrency", invalid("It must be Y or N with a foreign currency, and blank without one")),
  ...feature("EAAR", "putOption", WITH_DETAILS),
  ...feature("EAAS", "callable", WITH_DETAILS),
  ...feature("EAAT", "changeableFrequency"),
  ...feature("EAAU", "putOnDeath"),
  ...feature("EAAV", "extendableMaturity"),
  ...feature("EAAW", "rateReset"),
  ...feature("EAAX", "renewable", ", or the maturity is extendable too"),
  ...reasons("EAAY", "stepUp", invalid("It is neither Y nor N")),
  ...reasons("EAAZ", "accrualMethod", invalid("It is neither R nor P")),
  ...reasons("EAG0", "descriptions", invalid("It is not 1, 2 or 3")),
  ...reasons("EAG1", "fedEligible", invalid("It is neither Y nor N")),
  ...reasons("EAG2", "ofac", invalid("It is not Y")),
  ...reasons("EAG3", "action", invalid("It is not A")),
  ...reasons(
    "FAAD",
    "rateType",
    invalid("It is neither F nor V though income is paid, or the issuer is not set up for variable rates"),
  ),
  ...reasons("FAAE", "stepUpRate", { ...NOT_ZERO, "9AAE": "It is given, and there is no step-up" }),
  ...reasons("FAAF", "incomeRate", { ...NOT_ZERO, "9AAE": "It is over 99.999 if fixed, or 99.99999 if variable" }),
  ...reasons("GAA3", "incomeFormula", invalid("It is not a listed formula")),
  ...reasons("GAA4", "incomeIntervalUnit", UNIT),
  ...reasons("GAA5", "incomeInterval", { ...NOT_NUMERIC, "9AAE": "It is zero, or under 7 days" }),
  ...reasons("GAA6", "accrualMeasure", {
    "9AA5": "The method P needs one",
    "9AAE": "It is neither A nor T, or is given with the method R",
  }),
  ...reasons("GAA7", "resetIntervalUnit", UNIT),
  ...reasons("GAA8", "resetInterval", NOT_ZERO),
  ...reasons("GAA9", "incomeIndexUnit", { ...UNIT, "9AA5": "It is blank, and the index has a maturity or a spread" }),
  ...reasons("GAAA", "cusip", {
    ...CUSIP,
    "9AA9": "For a discount issuer, its seventh and eighth characters do not fit the maturity date",
    "9AAE":
      "There are over 401 drafts and commodities, an original issuance has no draft, or a further one at maturity has some",
    "9AAN": "It was not eligible at the cutoff",
    MAAD: "It has matured",
    MAAF: `The issuance and delivery details ${AS_ORIGINAL}`,
    MAAG: `The features ${AS_ORIGINAL}`,
    MAAH: `The income payments ${AS_ORIGINAL}`,
    MAAI: `The variable rate ${AS_ORIGINAL}`,
    MAAJ: `The principal payments ${AS_ORIGINAL}`,
    MAAK: `The principal's index ${AS_ORIGINAL}`,
    MAAL: `The put and call ${AS_ORIGINAL}`,
  }),
  ...reasons("GAAI", "currency", invalid("It is no ISO code, or does not agree with the foreign currency indicator")),
  ...reasons(
    "GAAO",
    "incomeType",
    invalid(
      "It is not P, I or Z, does not fit the rate type or the issuer, or fields that do not apply to it are given",
    ),
  ),
  ...reasons(
    "GAAX",
    "productType",
    invalid("It is not Q or not the issuer's, or fields that do not apply to it are given"),
  ),
  ...reasons("GAAY", "dataType", invalid("The instruction type is not I")),
  ...reasons("GABA", "incomeIndexMaturity", invalid("It is over 99")),
  // The guide has lost this reason code. It is taken to be the usual one.
  ...reasons("GABB", "putFrequency", invalid("It is not a listed code, or the tender dates do not fit it")),
  ...reasons("GABC", "principalIntervalUnit", UNIT),
  ...reasons("GABD", "principalInterval", {
    ...NOT_ZERO,
    "9AAE": "It is under 7 days, or is off the cycle of income payments",
  }),
  ...reasons(
    "GABE",
    "principalIndexUnit",
    invalid("It is not Y, M or D, or is blank and the index has a maturity or a spread"),
  ),
  ...reasons("GABF", "principalIndexMaturity", invalid("It is over 99")),
  ...reasons("GABG", "creditNumber", { "9AA5": "It is blank, and the letter of credit's bank is given" }),
  ...reasons("GADB", "draftType", invalid("It is not from 1 to 7")),
  ...reasons("GADC", "origination", ENTITY),
  ...reasons("GADE", "destination", ENTITY),
  ...reasons("GADF", "storage", ENTITY),
  ...reasons("HAAA", "incomeIndex1", BLANK),
  ...reasons("HAAC", "principalIndex1", BLANK),
  ...reasons("HAAE", "drawer", BLANK),
  ...reasons("HAAF", "creditBank", { "9AA5": "It is blank, and the letter of credit's number is given" }),
  ...reasons("HAEB", "drawnOn", BLANK),
  ...reasons("HAEC", "tenorText", {
    ...BLANK,
    "9AAE": "It is not a standard text or a date, or the tenor does not end at the draft's maturity",
  }),
  ...reasons("HAED", "name", BLANK),
  ...feature("HAEF", "assetBacked"),
  ...feature("HAEG", "exchangeable"),
  ...reasons("HAEH", "exchangedCusip", { ...CUSIP, MAAR: "It is not eligible for exchange" }),
  ...reasons("ZZZZ", "dataType", { "9999": "DTC's own program failed. Call DTC" }),
};
