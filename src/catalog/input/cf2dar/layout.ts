/** The transmission has 100-byte records, and its acknowledgement 130-byte ones. */
import type { Codes, TextField } from "../../../codec/fields.js";
import {
  code,
  constant,
  count,
  cusip,
  date,
  decimal,
  filler,
  id,
  meaning,
  numericId,
  text,
  time,
} from "../../../codec/fields.js";
import type { Values } from "../../../codec/layout.js";
import { record } from "../../../codec/layout.js";
import type { ErrorCodes } from "../../function.js";
import { SENSITIVE, dtcFunction } from "../../function.js";

const MODES = { P: "Production", T: "Test" };

const STATUSES = {
  "000": "Accepted in full",
  "100": "Rejected: some data records are not valid",
  "111": "Rejected: there are no data records",
  "444": "Rejected: no file came",
  "445": "Rejected: only the security record came",
  "555": "Rejected: it came outside the function's hours",
  "600": "Rejected: the function is not CF2DAR",
  "666": "Rejected: CF2DAR is unavailable",
  "777": "Rejected: the trailer's totals are not DTC's",
  "800": "Rejected: there is no trailer",
  "801": "Rejected: the trailer is not the last record",
  "888": "Rejected: the trailer is not valid",
  "997": "Rejected: there is a second header",
  "998": "Rejected: there is no header",
  "999": "Rejected: the header is not valid",
};

const VIOLATIONS = {
  "150": "A card is out of sequence",
  "222": "The password is wrong",
  "333": "The signon is not eligible for CF2DAR",
};

const flag = (position: number, faults: Codes): TextField => code(position, 1, { "0": "Accepted", ...faults });
const TOTAL_FAULTS = { "1": "The total is not numeric", "2": "The total is not DTC's" };

/** Each is named for the field that it judges. */
const HEADER_FLAGS = {
  recordTypeFlag: flag(101, { "2": "This is a second header", "9": "The first record is not a header" }),
  signonFlag: flag(102, { "1": "The signon is not acceptable" }),
  individualUserFlag: flag(103, { "1": "The individual user is neither spaces nor zeros" }),
  processDateFlag: flag(104, {
    "1": "The process date is not numeric",
    "2": "The process date is not the day of the transmission",
  }),
  activityFlag: flag(105, { "1": "The activity type is not CF2DAR" }),
  transmissionIdFlag: flag(106, {
    "1": "The transmission id is not valid",
    "2": "The transmission id has been used today",
  }),
  transmissionOptionFlag: flag(107, { "1": "The transmission option is not A" }),
  modeFlag: flag(108, { "1": "The processing option is neither T nor P" }),
};

const PAYMENT_FLAGS = {
  recordTypeFlag: flag(101, {
    "1": "The record type is not valid",
    "2": "This is a second header",
    "9": "This came first, where a header is due",
  }),
  cutoffFlag: flag(102, { "1": "It came after the cutoff" }),
  ddaNumberFlag: flag(103, { "1": "The DDA number is all zeros or blank" }),
  ddaNameFlag: flag(104, { "1": "The DDA name is all zeros or blank" }),
  ...filler(105, 2),
  payableDateFlag: flag(107, {
    "1": "The payable date is not numeric",
    "2": "The payable date's century is not valid",
    "3": "The payable date's year is not valid",
    "4": "The payable date's month is not valid",
    "5": "The payable date's day is not valid",
  }),
  paymentAmountFlag: flag(108, { "1": "The payment amount is not numeric", "2": "The payment amount is zero" }),
  paymentTypeFlag: flag(109, { "1": "The payment type is not valid" }),
  ...filler(110, 1),
  cashRateFlag: flag(111, { "1": "The cash rate is not numeric" }),
};

const TRAILER_FLAGS = {
  recordTypeFlag: flag(101, {
    "1": "The trailer is not the last record",
    "9": "The trailer came first, where a header is due",
  }),
  signonFlag: flag(102, { "1": "The signon is not that of the security record and the header" }),
  activityFlag: flag(103, { "1": "The activity type is not CF2DAR" }),
  transmissionIdFlag: flag(104, { "1": "The transmission id is not that of the security record and the header" }),
  recordCountFlag: flag(105, TOTAL_FAULTS),
  totalAmountFlag: flag(106, TOTAL_FAULTS),
};

const transmission = {
  ...filler(4, 4),
  signon: id(8, 4),
  individualUser: id(12, 2),
  ...filler(14, 6),
  processDate: date(20, "MMDDYY"),
  activity: text(26, 6),
  transmissionId: numericId(32, 3),
  transmissionOption: code(35, 1, { A: "A new transmission" }),
  mode: code(36, 1, MODES),
};

const payment = {
  ddaNumber: id(4, 8, { about: "The demand deposit account", ...SENSITIVE }),
  ddaName: text(12, 20, SENSITIVE),
  ...filler(32, 2),
  cusip: cusip(34, 9),
  ...filler(43, 1),
  recordDate: date(44),
  payableDate: date(52),
  paymentAmount: decimal(60, 15, { scale: 2 }),
  paymentType: code(75, 1, { D: "Dividend", I: "Bond interest", P: "Principal only" }),
  paymentFrequency: code(76, 1, { M: "Monthly", Q: "Quarterly", S: "Half-yearly", A: "Yearly" }),
  cashRate: decimal(77, 9, { scale: 5 }),
  ...filler(86, 15),
};

const totals = {
  ...filler(4, 4),
  signon: id(8, 4),
  activity: text(12, 6),
  transmissionId: numericId(18, 3),
  recordCount: count(21, 8),
  totalAmount: decimal(29, 17, { scale: 2 }),
};

const header = { recordType: constant(1, "HDR"), ...transmission, ...filler(37, 64) };
const trailer = { recordType: constant(1, "TLR"), ...totals, ...filler(46, 55) };
const violation = code(37, 3, VIOLATIONS);
const status = code(37, 3, STATUSES);
const sent = { exact: true };

const FLAGGED: Readonly<Record<string, readonly [string, Readonly<Record<string, TextField>>]>> = {
  rejectedHeader: ["HDR", HEADER_FLAGS],
  rejectedPayment: ["DAT", PAYMENT_FLAGS],
  rejectedTrailer: ["TLR", TRAILER_FLAGS],
};

/** A flag's code is its record, its number in the guide and its value: `DAT8:2`. A status is `CTL:777`. */
function flagsOf(type: string): [code: string, name: string, field: TextField][] {
  if (type === "error" || type === "control")
    return [type === "error" ? ["ERR", "status", violation] : ["CTL", "status", status]];
  const [id, flags] = FLAGGED[type] ?? ["", {}];
  return Object.entries(flags).flatMap(([name, field]) =>
    field.codes ? [[`${id}${field.position - 100}`, name, field]] : [],
  );
}

const isFault = (value: unknown): value is string => typeof value === "string" && !/^0+$/.test(value);

const errorCodes: ErrorCodes = Object.fromEntries(
  ["error", "control", ...Object.keys(FLAGGED)]
    .flatMap(flagsOf)
    .flatMap(([start, name, { codes = {} }]) =>
      Object.entries(codes).flatMap(([value, message]) =>
        isFault(value) ? [[`${start}:${value}`, { field: name.replace(/Flag$/, ""), message }]] : [],
      ),
    ),
);

export const CF2DAR = dtcFunction({
  name: "CF2DAR",
  title: "Dividend and interest payments to DTC, and their acknowledgement",
  guide: "8.19 CF2DAR: Function User's Guide, 1997",
  records: [
    {
      ...sent,
      ...record("security", 100, {
        recordType: constant(1, "PSW"),
        signon: id(4, 4),
        ...filler(8, 2),
        password: text(10, 6, SENSITIVE),
        activity: text(16, 6),
        transmissionId: numericId(22, 3),
        ...filler(25, 76),
      }),
    },
    { ...sent, ...record("header", 100, header) },
    { ...sent, ...record("payment", 100, { recordType: constant(1, "DAT"), ...payment }) },
    { ...sent, ...record("trailer", 100, trailer) },
    record("error", 130, {
      recordType: constant(1, "ERR"),
      ...filler(4, 4),
      signon: id(8, 4),
      ...filler(12, 8),
      processDate: date(20, "MMDDYY"),
      activity: text(26, 6),
      transmissionId: id(32, 3),
      ...filler(35, 2),
      status: violation,
      statusMeaning: meaning(violation),
      ...filler(40, 5),
      arrivalTime: time(45),
      completionTime: time(51),
      description: text(57, 70),
      ...filler(127, 4),
    }),
    record("control", 130, {
      recordType: constant(1, "CTL"),
      ...transmission,
      status,
      statusMeaning: meaning(status),
      errorCount: count(40, 8, { about: "Of data records" }),
      arrivalTime: time(48),
      completionTime: time(54),
      ...filler(60, 71),
    }),
    record("audit", 130, { recordType: constant(1, "ADT"), ...totals, ...filler(46, 85) }),
    record("rejectedHeader", 130, { ...header, ...HEADER_FLAGS, ...filler(109, 22) }),
    record("rejectedTrailer", 130, { ...trailer, ...TRAILER_FLAGS, ...filler(107, 24) }),
    // Last, since DTC sends a record of any other type back in this form.
    {
      exact: true,
      ...record("rejectedPayment", 130, { recordType: text(1, 3), ...payment, ...PAYMENT_FLAGS, ...filler(112, 19) }),
    },
  ],
  errorCodes,
  codesOf: (type: string, fields: Values): string[] =>
    flagsOf(type).flatMap(([start, name]) => (isFault(fields[name]) ? [`${start}:${fields[name]}`] : [])),
});
