import { row } from "./bytes.js";

const digits = (value: number, length: number) => String(value).padStart(length, "0");

/** From the tables of the MMI intraday guide. */
export function routedHeader(count: number, more: Record<number, string> = {}) {
  // prettier-ignore
  return row(133, {
    1: "1TRANS", 7: "20261217", 17: "277", 20: "MMI INTRADAY", 44: "03", 47: "02772483", 55: "03", 57: "0161A01",
    64: "0", 65: digits(count, 9), 74: "DTCC", 78: "CDT", 82: "12172026", 93: "09:00", 102: "RDT", 106: "12172026",
    117: "09:02", ...more,
  });
}

export const routedTrailer = (total: number) => `T01000001${digits(total, 8)}`;

export const SECURITIES = ["A0378331005", "U5949181041", "M459200101"];
export const SECURITY_COPYBOOK = "01 R. 05 CHANGE PIC X. 05 CUSIP PIC X(9). 05 KIND PIC X. 05 FILLER PIC X(139).";

export const routedLines = (more = {}) => [routedHeader(3, more), ...SECURITIES, routedTrailer(5)];
