/** Checking an MT530. The guide gives no error codes for it. */
import { isIsin } from "../../catalog/check-digits.js";
import type { Edit, InputFunction, Row } from "../../catalog/input/edits.js";
import {
  blank,
  digits,
  edit,
  entries,
  fill,
  firm,
  ifGiven,
  listed,
  participantOf,
  positive,
  required,
  str,
  when,
  whenIs,
} from "../../catalog/input/edits.js";
import { asReference, has, inXSet, isReference, matches } from "../input-rules.js";
import { MT530, REFERENCE_TYPES } from "./layout.js";
import { COMMANDS, REASON_LINE } from "./read.js";
import { mt530Text } from "./text.js";

/** Fields that share a tag, or that make one between them, have firm rules: otherwise the text could not be parsed. */
const EDITS: Edit[] = [
  firm(required("sender")),
  // These go into the message as they are, even where the rule about their value is waived.
  ...["command", "scope", "referenceType", "assetClass", "transactionType", "status"].map((field) =>
    matches(field, "must be 4 letters or digits", /^[A-Z0-9]{4}$/),
  ),
  matches("isin", "must be 12 letters and digits", /^[A-Z0-9]{12}$/),
  matches("sender", "must be 8 capital letters or digits", /^[A-Z0-9]{8}$/),
  matches("receiver", "must be INTDTC, or 8 capital letters or digits", /^(INTDTC|[A-Z0-9]{8})$/),
  firm(
    edit(
      "submitterKey.required",
      null,
      "or senderReference is required",
      (values) => values.submitterKey === undefined,
    ),
  ),
  ...["submitterKey", "senderReference", "reference"].map(asReference),
  firm(edit("submitterKey.unique", null, "must be unique", (values, { repeats }) => repeats(str(values.submitterKey)))),
  ...["safekeepingAccount", "contactName", "reason"].map(inXSet),
  firm(
    edit("reason.lineBreak", null, "must not have a colon or dash where it breaks, after 13 characters", (values) =>
      /^ *[:-]/.test(str(values.reason).slice(REASON_LINE)),
    ),
  ),
  firm(required("command")),
  firm(required("scope")),
  listed("command"),
  listed("scope"),
  edit(
    "scope.ofCommand",
    null,
    "must be one that goes with the command, as `dtclink layout MT530` lists them",
    ({ command, scope }) => COMMANDS[str(command)]?.[1]?.includes(str(scope)) === false,
  ),
  ...has("reference", firm(required("referenceType")), listed("referenceType")),
  ...has("referenceType", required("reference")),
  ...whenIs("scope", ["LIST"], required("reference")),
  edit(
    "reference.multiple",
    null,
    "must be MULTIPLE, of the type RELA, when there are linkages",
    (values) =>
      entries(values.linkages).length > 0 &&
      `${str(values.referenceType)} ${str(values.reference)}` !== "RELA MULTIPLE",
  ),
  edit(
    "linkages.required",
    null,
    "are required in a list of MULTIPLE",
    (values) => values.scope === "LIST" && values.reference === "MULTIPLE" && entries(values.linkages).length === 0,
  ),
  edit(
    "linkages.scope",
    null,
    "go only with the scope GLBL, LIST or ASTN",
    (values) => entries(values.linkages).length > 0 && !["GLBL", "LIST", "ASTN"].includes(str(values.scope)),
  ),
  firm(
    edit(
      "linkages.form",
      null,
      `must each have a sound reference, and the type ${Object.keys(REFERENCE_TYPES).join(" or ")}`,
      (values) =>
        entries(values.linkages).some(
          (each) =>
            !Object.hasOwn(REFERENCE_TYPES, str(each.referenceType)) ||
            each.reference === undefined ||
            !isReference(str(each.reference)),
        ),
    ),
  ),
  ...whenIs("scope", ["ASTN"], required("assetClass")),
  ...has("assetClass", listed("assetClass"), firm(required("transactionType")), listed("transactionType")),
  ...has("transactionType", firm({ ...required("assetClass"), name: "assetClass.paired" })),
  edit(
    "transactionType.cns",
    null,
    "cannot be CNSS with the command CANC or the scope GLBL",
    (values) => values.transactionType === "CNSS" && (values.command === "CANC" || values.scope === "GLBL"),
  ),
  ...whenIs("scope", ["SECU"], required("isin")),
  ifGiven(
    edit(
      "isin.checkDigit",
      null,
      "must be a US ISIN with the right check digits",
      ({ isin }) => !str(isin).startsWith("US") || !isIsin(str(isin)),
    ),
  ),
  ...whenIs("scope", ["ACRM"], required("acronym")),
  matches("acronym", "must be 4 capital letters, digits or * @ # $ &", /^[A-Z0-9*@#$&]{4}$/),
  ...has("acronym", firm(blank("isin"))),
  ifGiven(positive("quantity")),
  ...whenIs("command", ["PART"], positive("fundingAmount")),
  ...has("fundingAmount", firm(blank("quantity"))),
  ...when("command is not PART", ({ command }) => command !== "PART", blank("fundingAmount")),
  ...when(
    "command is neither RTPY nor TRTP",
    ({ command }) => command !== "RTPY" && command !== "TRTP",
    blank("contactName"),
  ),
  ...has("contactPhone", firm(required("contactName"))),
  digits("contactPhone"),
  ...["pledgor", "pledgee"].map((field) => matches(field, "must be 0000 and four digits", /^0000\d{4}$/)),
  ifGiven(listed("status")),
  ...has("reason", firm(required("status"))),
];

const CAUTIONS: Edit[] = [
  // Assumed: a command about an acronym needs none. It names no transaction, and the guide that brought it in asks for none.
  edit(
    "reference.mandatory",
    null,
    "is blank, and DTC's guide marks it mandatory",
    ({ reference, scope }) => reference === undefined && scope !== "ACRM",
  ),
  edit(
    "quantity.partial",
    null,
    "is blank in a command that authorizes or exempts a part",
    ({ command, quantity }) => (command === "PATH" || command === "PXMP") && quantity === undefined,
  ),
];

export const MT530_INPUT: InputFunction = {
  dtc: MT530,
  types: ["command"],
  zeros: false,
  capitals: ["sender", "receiver", "isin", "acronym"],
  identifiers: ["safekeepingAccount"],
  summed: { command: "fundingAmount" },
  filled: { command: ["sender", "receiver", "submitterKey"] },
  ignored: ["commandMeaning", "header", "sequences"],
  complete(rows, { addressee, signon }): Row[] {
    for (const { values } of rows) {
      fill(values, {
        sender: addressee ?? participantOf(signon),
        receiver: "INTDTC",
        submitterKey: str(values.senderReference).toUpperCase() || undefined,
      });
      if (entries(values.linkages).length > 0) fill(values, { referenceType: "RELA", reference: "MULTIPLE" });
    }
    return rows;
  },
  edits: {
    command: [...EDITS, matches("submitterKey", "must have no small letters, like all of the header", /^[^a-z]*$/)],
  },
  cautions: { command: CAUTIONS },
  text: mt530Text,
};
