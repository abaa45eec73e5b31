/**
 * What dtclink takes for granted about DTC's files where no DTC document settles it.
 * docs/operating/assumptions.md lists these, with the ones that belong to a single field or to the number formats.
 */
import { defaultEbcdic } from "../codec/code-page.js";

/** EBCDIC from DTC is code page 037 unless the user says otherwise. */
export const dtcCodePage = defaultEbcdic;

/** A numbered card has this much data, and then its number. */
export const CARD_DATA_BYTES = 74;
export const CARD_NUMBER_DIGITS = 6;

/** Cards count up from 000001 through the whole file, and the count wraps when its digits run out. */
export function cardNumber(index: number): number {
  return (index + 1) % 10 ** CARD_NUMBER_DIGITS;
}

/** When writing a CCF tape: the header has a block to itself and is not counted, and blocks hold whole records. */
export function recordsPerDtfBlock(recordLength: number): number {
  return Math.max(1, Math.floor(DTF_BLOCK_BYTES / recordLength));
}

export const DTF_BLOCK_BYTES = 1500;
