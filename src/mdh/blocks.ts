/** MDH's blocks. They are in EBCDIC, and all start with the same 60 bytes. */
import type { CalendarField, TextField } from "../codec/fields.js";
import { code, constant, count, filler, id, text, time } from "../codec/fields.js";
import { FixedRecord } from "../codec/fixed-record.js";

export const MDLS = "MDLS";
export const LONGEST_BLOCK = 4085;

function start(type: string): Record<"type" | "user" | "userNumber" | "terminal", TextField> & { time: CalendarField } {
  return {
    type: constant(1, type),
    time: time(3),
    user: id(9, 8),
    userNumber: id(17, 2, { about: "Given in the 02, and copied into every later block" }),
    terminal: text(19, 4, { about: "MDH's own" }),
  };
}

const rest = filler(23, 38);
const answer = (position: number): TextField => code(position, 1, { A: "Accepted", R: "Refused" });

/** Reads the start of a block of any type. */
export const ANY_BLOCK = new FixedRecord("block", 60, { ...start("00"), type: text(1, 2), ...rest });

export const LOGON = new FixedRecord("01", 68, { ...start("01"), ...rest, password: text(61, 8, { sensitive: true }) });

export const LOGON_ANSWER = new FixedRecord("02", 142, {
  ...start("02"),
  ...rest,
  answer: answer(61),
  reason: text(62, 1),
  text: text(63, 80),
});

export const FUNCTION_REQUEST = new FixedRecord("03", 65, {
  ...start("03"),
  ...rest,
  function: text(61, 4),
  ...filler(65, 1),
});

export const FUNCTION_ANSWER = new FixedRecord("04", 146, {
  ...start("04"),
  ...rest,
  function: text(61, 4),
  answer: answer(65),
  reason: text(66, 1),
  text: text(67, 80),
});

export const DATA_REQUEST = new FixedRecord("07", 86, {
  ...start("07"),
  ...rest,
  function: text(61, 4),
  requestType: text(65, 2, { about: "AD for all data; or OP or OD" }),
  controlNumber: id(67, 8),
  first: count(75, 6),
  count: count(81, 6),
});

/** The transactions follow, each behind a 4-byte length that counts itself. */
export const DATA = new FixedRecord("08", 70, {
  ...start("08"),
  ...filler(23, 30),
  controlNumber: id(53, 8),
  answer: answer(61),
  reason: text(62, 1),
  transactions: count(63, 4),
  length: count(67, 4, { about: "Of the rest of the block, plus 4" }),
});

export const LOGOFF = new FixedRecord("90", 60, { ...start("90"), ...rest });

export const LOGOFF_ANSWER = new FixedRecord("91", 142, { ...LOGON_ANSWER.fields, type: constant(1, "91") });

export const FAILURE = new FixedRecord("99", 145, {
  ...start("99"),
  ...rest,
  function: text(61, 4),
  code: text(65, 1),
  text: text(66, 80),
});
