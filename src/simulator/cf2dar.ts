/** DTC's side of CF2DAR. It works on the guide's own positions, and shares no rule with the sender. */
import { isDate } from "../codec/calendar.js";

export interface Circumstances {
  /** `2026-12-18` and `14:05:09`, in New York. */
  readonly day: string;
  readonly time: string;
  readonly inHours: boolean;
  /** Without one, any is accepted. */
  readonly password: string | undefined;
  /** Transmission ids that the signon has used today. */
  readonly used: readonly number[];
}

const at = (record: string, position: number, length: number): string =>
  record.slice(position - 1, position - 1 + length);
const isNumeric = (text: string): boolean => /^\d+$/.test(text);
const isFlagged = (flags: string): boolean => /[1-9]/.test(flags);
const flag = (wrong: boolean, value: string = "1"): string => (wrong ? value : "0");
const digits = (value: number | bigint, length: number): string => String(value).padStart(length, "0");
const mmddyy = (day: string): string => day.slice(5, 7) + day.slice(8, 10) + day.slice(2, 4);
const whole = (records: readonly string[]): string[] => records.map((record) => record.padEnd(130));

/** The answer to a transmission that fails before its header is looked at. */
export function violation(security: string, status: "150" | "222" | "333", { day, time }: Circumstances): string[] {
  const words = { "150": "CARD SEQUENCE ERROR", "222": "INVALID PASSWORD", "333": "SIGNON NOT ELIGIBLE" };
  const who = (security.startsWith("PSW") ? security : "").padEnd(100);
  const times = time.replaceAll(":", "").repeat(2);
  return whole([
    `ERR    ${at(who, 4, 4)}        ${mmddyy(day)}CF2DAR${at(who, 22, 3)}  ${status}     ${times}${words[status]}`,
  ]);
}

export function acknowledge(records: readonly string[], circumstances: Circumstances): string[] {
  const { day, time, password } = circumstances;
  const [security = "", header = "", ...rest] = records;
  if (records.length > 0 && !/^PSW[G\d]\d{3}/.test(security)) return violation(security, "333", circumstances);
  if (records.length > 0 && at(security, 10, 6) !== (password?.padEnd(6) ?? at(security, 10, 6)))
    return violation(security, "222", circumstances);
  const from = header.startsWith("HDR")
    ? header
    : `       ${at(security, 4, 4)}${"".padEnd(14)}${at(security, 16, 9)}`.padEnd(100);
  const payments = rest.filter((record) => !record.startsWith("TLR"));
  const amount = payments.reduce(
    (sum, record) => sum + (isNumeric(at(record, 60, 15)) ? BigInt(at(record, 60, 15)) : 0n),
    0n,
  );
  const [status, returned] = judge(security, header, rest, amount, circumstances);
  const errors = returned.filter((record) => !/^(HDR|TLR)/.test(record) && isFlagged(record.slice(100))).length;
  const totals = status === "000" ? digits(payments.length, 8) + digits(amount, 17) : digits(0, 25);
  return whole([
    `CTL    ${at(from, 8, 6)}      ${mmddyy(day)}${at(from, 26, 11)}${status}${digits(errors, 8)}${time.replaceAll(":", "").repeat(2)}`,
    // The flags that are not set are zeros: ten on a header or a trailer, and eleven on any other record.
    ...returned.map((record) => record.padEnd(/^(HDR|TLR)/.test(record) ? 110 : 111, "0")),
    `ADT    ${at(from, 8, 4)}CF2DAR${at(from, 32, 3)}${totals}`,
  ]);
}

/** The status, and the records that go back with their flags. */
function judge(
  security: string,
  header: string,
  rest: readonly string[],
  amount: bigint,
  circumstances: Circumstances,
): [string, string[]] {
  if (security === "") return ["444", []];
  if (header === "") return ["445", []];
  if (at(security, 16, 6) !== "CF2DAR") return ["600", []];
  if (!circumstances.inHours) return ["555", []];
  if (!header.startsWith("HDR")) return ["998", [`${header}9`]];
  const headerFlags = judgeHeader(security, header, circumstances);
  if (isFlagged(headerFlags)) return ["999", [header + headerFlags]];
  const second = rest.find((record) => record.startsWith("HDR"));
  if (second) return ["997", [`${second}2`]];
  const payments = rest.filter((record) => !record.startsWith("TLR")).map((record) => record + judgePayment(record));
  const trailer = rest.find((record) => record.startsWith("TLR"));
  const everything = [header + headerFlags, ...payments];
  if (!trailer) return ["800", everything];
  const total = (text: string, right: number | bigint): string =>
    isNumeric(text) ? flag(BigInt(text) !== BigInt(right), "2") : "1";
  const flags = [
    flag(rest.indexOf(trailer) < rest.length - 1),
    flag(at(trailer, 8, 4) !== at(header, 8, 4)),
    flag(at(trailer, 12, 6) !== "CF2DAR"),
    flag(at(trailer, 18, 3) !== at(header, 32, 3)),
    total(at(trailer, 21, 8), payments.length),
    total(at(trailer, 29, 17), amount),
  ].join("");
  if (isFlagged(flags))
    return [flags.startsWith("1") ? "801" : flags.includes("1") ? "888" : "777", [...everything, trailer + flags]];
  if (payments.length === 0) return ["111", []];
  const invalid = payments.filter((record) => isFlagged(record.slice(100)));
  return [invalid.length > 0 ? "100" : "000", invalid];
}

function judgeHeader(security: string, header: string, { day, used }: Circumstances): string {
  const [date, id] = [at(header, 20, 6), at(header, 32, 3)];
  return [
    "0",
    flag(at(header, 8, 4) !== at(security, 4, 4)),
    flag(!["  ", "00"].includes(at(header, 12, 2))),
    isNumeric(date) ? flag(date !== mmddyy(day), "2") : "1",
    flag(at(header, 26, 6) !== "CF2DAR"),
    isNumeric(id) && id !== "000" && id === at(security, 22, 3) ? flag(used.includes(Number(id)), "2") : "1",
    flag(at(header, 35, 1) !== "A"),
    flag(!["T", "P"].includes(at(header, 36, 1))),
  ].join("");
}

function judgePayment(record: string): string {
  const [date, amount] = [at(record, 52, 8), at(record, 60, 15)];
  const [year, month, day] = [Number(at(date, 1, 4)), Number(at(date, 5, 2)), Number(at(date, 7, 2))];
  const dateFaults = [
    !isNumeric(date),
    !/^(19|20)/.test(date),
    false,
    month < 1 || month > 12,
    !isDate(year, month, day),
  ];
  return [
    flag(!record.startsWith("DAT")),
    "0",
    flag(/^[0 ]*$/.test(at(record, 4, 8))),
    flag(/^[0 ]*$/.test(at(record, 12, 20))),
    "00",
    String(dateFaults.indexOf(true) + 1),
    isNumeric(amount) ? flag(Number(amount) === 0, "2") : "1",
    flag(!["D", "I", "P"].includes(at(record, 75, 1))),
    "0",
    flag(!isNumeric(at(record, 77, 9))),
  ].join("");
}
