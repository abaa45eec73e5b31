/** Records of the daily files, spelled out in EBCDIC from their guides' tables, and what a text transfer makes of them. */
import { ebcdic, hex, join } from "./bytes.js";
import { control } from "./dtc-files.js";

type Parts = Record<number, string | Buffer>;

function bytesAt(length: number, parts: Parts) {
  const record = ebcdic("", length);
  for (const [position, part] of Object.entries(parts))
    (typeof part === "string" ? ebcdic(part) : part).copy(record, Number(position) - 1);
  return record;
}

export const highValues = (length: number) => Buffer.alloc(length, 0xff);

// prettier-ignore
export const activity = (more: Parts = {}) => bytesAt(837, {
  1: "F", 2: "9", 3: "M", 4: "02", 6: "MDH1", 10: "1234-5678901", 22: "S", 23: "0161", 30: "037833100",
  39: hex("1234567f"), 45: "A", 46: "013", 49: hex("0261125f"), 53: hex("014f"), 55: hex("2f"), 56: hex("007f"),
  58: "M", 59: "0902", 63: "525", 69: hex("0121626f"), 79: hex("056c"), 81: hex("00012500250c"), 87: hex("1f"),
  95: "0005", 101: "AGENT ACCT 1", 113: "DELIVERER ACCT 17", 130: "RECEIVER ACCT 017", 147: "SUBORDINATE ACCT7",
  164: "121726", 170: hex("00987654321f"), 176: "594918104", 185: "F", 186: "121526", 192: hex("025000025f"),
  198: "Y", 199: "N", 201: "SSN 000-12-3456", 410: "3", 411: "000777", 417: "007", 420: "014",
  423: "4CPABCD1F2705250BEN+", 443: "00987654321012", 457: "000000000150}", 470: "00000954", 478: "00000987",
  486: "BROKER ACCT1", 498: "CORRESP ACC1", 510: hex("00000025000000250c"), 519: "00004711", 527: "1234567",
  534: "20261125", 542: "14", 544: "2", 545: "07 ", 548: "12162026", 556: "56", 558: "0012500250", 568: "1",
  569: "0987654321", 579: "25000025", 587: "VAR", 590: "CON", 593: "00007807", 601: "1", 602: "021000021",
  611: "FED SUB ACCOUNT 0020", 631: "FROM A THIRD PARTY", 671: "TO A THIRD PARTY", 714: "G1", 716: "00123", 721: "M ",
  723: "OCC SUB ACCT 15", 738: "SD", 740: "AAPL1X", 746: "2027", 750: "01", 752: "15", 754: "C", 755: "000250",
  761: "125000", 767: "OCC CROSS REFERENCE0", 787: "OCC CUSTOMER ACCOUNT", 807: "N", 808: "D7FC1CDD47634121",
  ...more,
});

// prettier-ignore
export const position = (more: Parts = {}) => bytesAt(120, {
  1: "037833100", 10: hex("0a"), 11: hex("0000000000000000"), 19: "0000", 23: "000", 26: hex("0000000f"),
  30: hex("00250f"), 33: "010", 36: "5", 37: "540", 40: "1", 41: "261216", 47: "000000001234N", 60: "F",
  61: "00987654321012", 75: "005125000", 84: "20460115", 92: "00000250", 106: hex("0000000000000000"),
  ...more,
});

export const PLEDGED = { 10: hex("0e"), 11: hex("250f 0000 0261125f"), 19: "0250", 33: "014", 100: "261125" };
// prettier-ignore
export const INVESTED = {
  10: hex("12"), 11: hex("0002500f 00000000"), 26: hex("0261102f"), 33: "018", 106: "00002500", 114: "261102",
};
export const REORGANIZED = { 10: highValues(1), 11: "A12301", 33: "RRG" };

// prettier-ignore
export const securityPayment = (more: Parts = {}) => bytesAt(240, {
  1: "1", 3: "0161", 10: "037833100", 20: "0902", 29: "0000000", 38: "00000012345F", 50: "S0", 52: "78",
  56: "001015{", 65: "000000125}", 75: "121626", 83: "0009925", 90: "APPLE INC COM".padEnd(29) + "X", 120: "000001500",
  150: "FOR A THIRD PARTY", 210: "S",
  ...more,
});

// prettier-ignore
export const premiumPayment = () => bytesAt(240, {
  1: "2", 3: "0981", 20: "0161", 29: "00025", 34: "2", 35: "1", 38: "00000031250{", 50: "PO", 52: "82", 56: "0000000",
  63: "1", 66: "07", 75: "121526", 81: "123456789", 90: "ALDER TRUST 4471", 120: "BIRCH SECURITIES 0042", 150: "RECLAIM",
  210: "S", 214: "AAPL1X", 220: "20270115", 228: "00025012500{",
});

// prettier-ignore
export const bankBalance = () => bytesAt(158, {
  1: "*PFFSBST0101REF001", 19: "00004321", 27: "00000902", 35: "00000161", 43: "12345678901234567",
  60: "00000000000050025", 77: "12345678901184542", 94: "00000000000000000", 111: "N",
});

// prettier-ignore
export const loanBalance = () => bytesAt(65, {
  1: "*PSLRBLC0001", 19: "00000161", 27: "037833100", 36: "1", 37: "000", 40: "000000000250}", 53: highValues(13),
});

// prettier-ignore
export const loanAdjustment = (more: Parts = {}) => bytesAt(207, {
  1: "*PSLRADJ0102", 19: "00000161", 27: "008", 30: "081", 33: "PTS1", 37: "S", 38: "RPO", 41: "M", 42: "-",
  43: "037833100", 52: "S", 53: "5", 54: "525", 57: "000000000100J", 70: "00000902", 78: "594918104",
  87: "4CPABCD1F2705250BEN+", 107: "000123456", 116: "20261217", 124: "140509", 130: "A".padEnd(77) + "Z",
  ...more,
});

// prettier-ignore
export const collateral = () => bytesAt(110, {
  5: "0161", 9: "24366", 16: "037833100", 26: "0".repeat(36), 62: "0000000001500", 75: "00002501234567",
  89: "000000000037518518",
});

/** Code page 037 as Latin-1, for the bytes that these records have. Any other stands for some control character. */
const LATIN: Record<number, number> = { 0x00: 0, 0x0a: 0x8e, 0x0d: 0x0d, 0x15: 0x85, 0x25: 0x0a, 0xff: 0x9f };
for (const character of " .+*-/,?:={}ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")
  LATIN[ebcdic(character)[0]] = character.charCodeAt(0);

export const transferred = (record: Buffer) => Buffer.from(record.map((byte) => LATIN[byte] ?? 0x80 + (byte % 4)));

/** A CF2 file in binary, as NDM brings it. */
export function inBinary(name: string, records: Buffer[]) {
  const [{ length }] = records;
  const room = Math.max(length, 80);
  const envelope = (id: string) => ebcdic(control(id, name, length, records.length), room);
  return join(envelope("HDR"), ...records.map((record) => [record, ebcdic("", room - length)]), envelope("TRL"));
}

/** The same file as lines of text. `widened` gives the line feeds inside records a carriage return too. */
export function inText(
  name: string,
  records: Buffer[],
  { end = "\n", envelope = 0, cut = true, widened = false } = {},
) {
  const lines = records.map((record) => {
    const line = transferred(record).toString("latin1");
    return (cut ? line.replace(/ +$/, "") : line).replaceAll("\n", widened ? "\r\n" : "\n");
  });
  const [header, trailer] = ["HDR", "TRL"].map((id) =>
    control(id, name, records[0].length, lines.length).padEnd(envelope),
  );
  return Buffer.from([header, ...lines, trailer, ""].join(end), "latin1");
}
