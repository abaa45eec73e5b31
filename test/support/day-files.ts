/** Files with an NDM header and trailer, and their records, spelled out from the guides' tables. */
import { ebcdic, join, row } from "./bytes.js";

const digits = (value: number, length: number) => String(value).padStart(length, "0");
const american = (day: string) => `${day.slice(5, 7)}/${day.slice(8)}/${day.slice(2, 4)}`;

export function dayFile(
  name: string,
  size: number,
  records: (string | Buffer)[],
  { day = "2026-12-17", loadDay = day, time = "18:30:00", signon = "0161", requested = name } = {},
) {
  const cards = Math.ceil(size / 80);
  const counts = `${digits(size, 4)}${digits(records.length, 8)}${digits(cards, 4)}`;
  const control = (id: string) =>
    `${id}${signon}${requested}${name}${american(day)}${american(loadDay)}${time}${counts}`;
  return join(
    [control("HDR"), ...records, control("TRL")].map((each) => (typeof each === "string" ? ebcdic(each, size) : each)),
  );
}

/** A legal deposit in transfer, unless `more` says otherwise. */
export function dtftap(quantity: number, more: Record<number, string> = {}) {
  return row(500, {
    1: "00007807",
    39: "S",
    40: "0",
    41: "000378331000",
    53: "30",
    55: "00000161",
    99: digits(quantity, 12),
    111: "00000",
    116: "09:12:44",
    124: "6351102000017",
    ...more,
  });
}

export function dwceod(quantity: number, more: Record<number, string> = {}) {
  return row(526, {
    1: "*PDWCEOD0101",
    19: "00000161",
    27: "00007807",
    35: "20261217",
    43: "20261217",
    51: "C",
    52: "D",
    53: "004592001010",
    65: digits(quantity, 9),
    74: "00000",
    ...more,
  });
}
