/** How DTC classes securities, from the APIBAL, DTFPART, SLRBLC and MMI intraday guides together. */
import type { Codes } from "../../../codec/fields.js";

export const ISSUE_TYPES: Codes = { "1": "Stock", "5": "Corporate bond", "7": "Municipal bond" };

export const SUB_ISSUE_TYPES: Codes = {
  "000": "None",
  "030": "Limited partnership",
  "040": "Collateralized mortgage obligation, in units",
  "041": "Asset-backed security, in units",
  "042": "Other amortizing issue, in units",
  "110": "American depositary receipt",
  "120": "Preferred stock that trades like commercial paper",
  "220": "Municipal variable-rate demand obligation that trades like commercial paper",
  "320": "Municipal variable-rate demand obligation that trades like commercial paper",
  "330": "Municipal commercial paper",
  "340": "Callable zero-coupon bearer bond",
  "502": "Bankers' acceptance",
  "504": "Institutional certificate of deposit",
  "505": "Certificated money market instrument",
  "506": "Certificated money market instrument that pays periodically",
  "507": "Certificate of deposit",
  "510": "Commercial paper with interest at maturity",
  "520": "Discount commercial paper",
  "525": "Corporate commercial paper",
  "526": "Corporate variable-rate demand obligation that trades like commercial paper",
  "530": "Medium-term note",
  "531": "Deposit note",
  "532": "Medium-term bank note",
  "533": "Medium-term note in the money market program",
  "540": "Collateralized mortgage obligation",
  "541": "Asset-backed security",
  "542": "Other amortizing issue",
  "550": "Short-term bank note",
  "551": "Zero-coupon bond, counted by its initial principal",
  "560": "Discount note",
  "790": "Unit investment trust",
};

export const FRACTIONAL_CUSIP: Codes = { " ": "Whole shares", F: "A CUSIP for fractions of a share" };
