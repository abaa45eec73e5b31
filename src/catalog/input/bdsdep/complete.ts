/** What dtclink fills into a route or a deposit: keys, sequence numbers, counts and totals. */
import type { Values } from "../../../codec/layout.js";
import type { InputFunction, Numbers, Row, Settings } from "../edits.js";
import { ICM_HEADER_FILLED, entries, fill, fillIcmHeader, fromUnits, number, str, sum, valuesOf } from "../edits.js";
import { BDS_MESSAGING } from "./messaging.js";

export const DEPOSIT_KEY = ["participant", "createDate", "branch", "branchSequence"];
export const depositOf = (values: Values): string => DEPOSIT_KEY.map((field) => str(values[field])).join();

const isRouted = ({ type }: Row): boolean => BDS_MESSAGING.some((each) => each.type === type);

const IN_ROUTE = [...ICM_HEADER_FILLED, "participant", "transactionNumber", "endOfRoute"];
const ITEM = [...IN_ROUTE, "customerAccount", "cusip", "cusipPrefix", "checkDigit", "zeros"];
const IN_DEPOSIT = [...ICM_HEADER_FILLED, ...DEPOSIT_KEY];
const COUNTS = [...ICM_HEADER_FILLED, "certificateCount", "documentCount"];

export const FILLED: NonNullable<InputFunction["filled"]> = {
  transaction: [...COUNTS, "registrationCount", "totalQuantity", "sentDate", "secondCusip", "endOfRoute"],
  certificate: ITEM,
  document: [...ITEM, "documentSequence"],
  transfer: [...ITEM, "transferSequence"],
  breakdown: [...ITEM, "breakdownCount"],
  mail: ITEM,
  text: [...IN_ROUTE, "sentDate", "sentTime", "routeNumber"],
  deposit: [...COUNTS, "quantity"],
  depositCertificate: [...IN_DEPOSIT, "certificateSequence"],
  depositDocument: [...IN_DEPOSIT, "documentSequence"],
  comment: [...IN_DEPOSIT, "commentSequence"],
  trailingDocument: [...ICM_HEADER_FILLED, "documentSequence"],
  custody: IN_DEPOSIT,
};

/** The fields that number a transaction's records of one type, from 1. */
export const SEQUENCES: Readonly<Record<string, readonly [string, number]>> = {
  document: ["documentSequence", 3],
  transfer: ["transferSequence", 3],
  depositCertificate: ["certificateSequence", 3],
  depositDocument: ["documentSequence", 3],
  trailingDocument: ["documentSequence", 3],
  comment: ["commentSequence", 1],
};

function rightJustify(values: Values, field: string, length: number, filler: string = " "): void {
  if (values[field] !== undefined) values[field] = str(values[field]).trim().padStart(length, filler);
}

function completeRoute(rows: Row[], { today }: Settings): void {
  const { values: head } = rows[0]!;
  const certificates = valuesOf(rows, "certificate");
  const count = (type: string): string => String(valuesOf(rows, type).length);
  if (rows[0]!.type === "transaction") {
    const totalQuantity = certificates.length > 0 ? fromUnits(sum(certificates, "denomination"), 0) : undefined;
    fill(head, {
      sentDate: today,
      secondCusip: head.cusip,
      totalQuantity,
      certificateCount: count("certificate"),
      documentCount: count("document"),
      registrationCount: count("transfer"),
    });
    rightJustify(head, "originationBox", 7);
    rightJustify(head, "destinationBox", 7);
    // Assumed: this is a participant number like the others, though the guide does not give its form.
    rightJustify(head, "toParticipant", 8, "0");
  }
  const { participant, transactionNumber, customerAccount, cusip, sentDate, sentTime, routeNumber } = head;
  for (const { type, values } of rows.filter((row) => row.type !== "transaction")) {
    fill(values, {
      participant,
      transactionNumber,
      ...(type === "text"
        ? { sentDate, sentTime, routeNumber }
        : { customerAccount, cusip, cusipPrefix: "00", checkDigit: "0" }),
    });
    if (type === "certificate") rightJustify(values, "certificateNumber", 12, "0");
    if (type === "transfer") rightJustify(values, "transferType", 3);
    if (type === "breakdown") fill(values, { breakdownCount: String(entries(values.breakdowns).length) });
  }
  fill(rows.at(-1)!.values, { endOfRoute: "E" });
}

function completeDeposit(rows: Row[]): void {
  const { type, values: head } = rows[0]!;
  const certificates = valuesOf(rows, "depositCertificate");
  const documentCount = String(valuesOf(rows, "depositDocument").length);
  if (type === "deposit")
    fill(head, {
      quantity: fromUnits(sum(certificates, "denomination"), 0),
      certificateCount: String(certificates.length),
      documentCount,
    });
  for (const { values } of rows) fill(values, Object.fromEntries(DEPOSIT_KEY.map((field) => [field, head[field]])));
}

export function startsGroup(row: Row, [first]: readonly Row[]): boolean {
  return ["transaction", "deposit", "trailingDocument"].includes(row.type) || isRouted(row) !== isRouted(first!);
}

export function complete(rows: Row[], settings: Settings, numbers: Numbers): Row[] {
  if (isRouted(rows[0]!)) completeRoute(rows, settings);
  else completeDeposit(rows);
  for (const [type, [field, length]] of Object.entries(SEQUENCES)) {
    const used = new Set<number>();
    for (const [index, values] of valuesOf(rows, type).entries())
      number(values, field, length, type === "trailingDocument" ? numbers(depositOf(values)) : used, index + 1);
  }
  // Assumed: the suffix is 01 throughout. Two digits could not number a deposit's hundred certificates.
  for (const row of rows) fillIcmHeader(row, settings, row.values.participant);
  return rows;
}
