import type { TextField } from "../codec/fields.js";
import { code, constant, numericId, text } from "../codec/fields.js";
import { numericParticipant } from "./holds.js";

export const ICM_HEADER_BYTES = 26;

export type IcmHeader = Record<
  "feedback" | "mode" | "recordType" | "recordSuffix" | "version" | "userReference" | "addressee",
  TextField
>;

/** The 26 bytes that start every record of DTC's Interface Control Management format. */
export function icmHeader(recordType: string): IcmHeader {
  return {
    feedback: code(1, 1, { " ": "Input", "*": "Output with no errors", "?": "Rejected" }),
    mode: code(2, 1, { P: "Production", T: "Test" }),
    recordType: constant(3, recordType),
    recordSuffix: numericId(9, 2, { about: "The record's number within its transaction" }),
    version: numericId(11, 2, { about: "The version of the record's format" }),
    userReference: text(13, 6, { about: "The sender's own reference" }),
    addressee: numericParticipant(19, 8, { about: "The participant or agent whose record this is" }),
  };
}
