/** Building and checking an MT530. The guide gives no error codes for it. */
import { isIsin } from "../catalog/check-digits.js";
import { SENSITIVE, dtcFunction } from "../catalog/function.js";
import type { Edit, InputFunction, Row } from "../catalog/input/edits.js";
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
} from "../catalog/input/edits.js";
import type { Field, Fields } from "../codec/fields.js";
import { code, date, decimal, id, numericId, repeat, text } from "../codec/fields.js";
import type { Values } from "../codec/layout.js";
import { record } from "../codec/layout.js";
import { COMMANDS, REASON_LINE } from "./mt530.js";

const MOST_LINKAGES = 10;

const REFERENCE_TYPES = { COMM: "The matching utility's", PREV: "ATP's", RELA: "IMS's", TRRF: "The deliverer's" };

const SCOPES = {
  GLBL: "Everything",
  ASTN: "An asset class and transaction type",
  LIST: "The transactions listed",
  SECU: "A security",
  ACTV: "The active profile",
  PASS: "The passive profile",
  ACRM: "An issuer's acronym",
};

const ASSET_CLASSES = {
  ALLA: "All",
  MMIS: "Money market instruments",
  EQTS: "Equities",
  CRBD: "Corporate bonds",
  MUNI: "Municipal bonds",
};

const TRANSACTION_TYPES = {
  ALLT: "All",
  MITS: "Matched institutional trades",
  NDOC: "Night deliver orders",
  ACAT: "ACATS",
  CNSS: "CNS",
  RDRP: "Reintroduced drops",
  BALO: "NSCC balance orders",
  PETS: "Entered by the participant",
  LMIT: "Institutional trades affirmed late",
};

const STATUSES = {
  PACK: "Acknowledged",
  CAND: "Cancelled",
  RRVS: "Reversed by the receiver",
  RTPY: "Refusal to pay",
  TRTP: "Refusal to pay, for now",
};

/** A message has tags and no positions. Laying its fields end to end lets them be read and measured like any record's. */
function endToEnd(fields: Fields): [length: number, fields: Fields] {
  let next = 1;
  const placed = Object.entries(fields).map(([name, field]): [string, Field] => [
    name,
    { ...field, position: (next += field.length) - field.length },
  ]);
  return [next - 1, Object.fromEntries(placed)];
}

const reference = { referenceType: code(1, 4, REFERENCE_TYPES), reference: id(5, 16) };

export const MT530 = dtcFunction({
  name: "MT530",
  title: "Transaction commands, in ISO 15022. The positions are not the message's",
  guide:
    "MMI Funding (Staging Area): ISO 15022 Message Layouts, December 2015; Transaction Command ISO Messages, May 2011",
  records: [
    record(
      "command",
      ...endToEnd({
        sender: numericId(1, 8, { about: "A participant number or BIC; --addressee gives it for all" }),
        receiver: id(1, 8, { about: "INTDTC unless given" }),
        submitterKey: id(1, 16, { about: "The sender's reference unless given" }),
        senderReference: id(1, 16, { about: "It or submitterKey must be given" }),
        safekeepingAccount: text(1, 35, SENSITIVE),
        ...reference,
        command: code(
          1,
          4,
          Object.fromEntries(
            Object.entries(COMMANDS).map(([name, [meaning, scopes]]) => [name, `${meaning} (${scopes.join(", ")})`]),
          ),
        ),
        scope: code(1, 4, SCOPES),
        linkages: repeat(1, 20, MOST_LINKAGES, reference),
        assetClass: code(1, 4, ASSET_CLASSES),
        transactionType: code(1, 4, TRANSACTION_TYPES),
        isin: id(1, 12),
        acronym: id(1, 4, { about: "Of an MMI issuer" }),
        quantity: decimal(1, 9),
        fundingAmount: decimal(1, 14, { about: "Whole dollars" }),
        loanDate: date(1),
        contactName: text(1, 35, SENSITIVE),
        contactPhone: id(1, 10, SENSITIVE),
        pledgor: numericId(1, 8),
        pledgee: numericId(1, 8),
        status: code(1, 4, STATUSES),
        reason: text(1, 2 * REASON_LINE),
      }),
    ),
  ],
  errorCodes: {},
});

/** SWIFT's x set has no braces and no line ends, so text within it can start no tag and end no block. */
const X_SET = /^[A-Za-z0-9/?:().,'+ -]*$/;
const isReference = (value: string): boolean => X_SET.test(value) && !/^\/|\/\/|\/$/.test(value);

const inXSet = (field: string): Edit =>
  firm(
    edit(
      `${field}.characters`,
      null,
      "may hold only letters, digits, spaces and / - ? : ( ) . , ' +",
      (values) => !X_SET.test(str(values[field])),
    ),
  );
const asReference = (field: string): Edit =>
  firm(
    edit(
      `${field}.characters`,
      null,
      "may hold only letters, digits, spaces and / - ? : ( ) . , ' +, with no / at an end or doubled",
      (values) => !isReference(str(values[field])),
    ),
  );
const matches = (field: string, says: string, pattern: RegExp): Edit =>
  firm(ifGiven(edit(`${field}.form`, null, says, (values) => !pattern.test(str(values[field])))));
const has = (field: string, ...rules: Edit[]): Edit[] =>
  when(`${field} is given`, (values) => values[field] !== undefined, ...rules);

const EDITS: Edit[] = [
  firm(required("sender")),
  // These go into the message as they are, even where the rule about their value is waived.
  ...["command", "scope", "referenceType", "assetClass", "transactionType", "status", "isin"].map((field) =>
    matches(field, "must be letters and digits", /^[A-Z0-9]+$/),
  ),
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
  listed("command"),
  listed("scope"),
  edit(
    "scope.ofCommand",
    null,
    "must be one that goes with the command, as `dtclink layout MT530` lists them",
    ({ command, scope }) => COMMANDS[str(command)]?.[1]?.includes(str(scope)) === false,
  ),
  ...has("reference", listed("referenceType")),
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
  ...has("assetClass", listed("assetClass"), listed("transactionType")),
  ...has("transactionType", required("assetClass")),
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
  ...has("acronym", blank("isin")),
  ifGiven(positive("quantity")),
  ...whenIs("command", ["PART"], positive("fundingAmount"), blank("quantity")),
  ...when("command is not PART", ({ command }) => command !== "PART", blank("fundingAmount")),
  ...when(
    "command is neither RTPY nor TRTP",
    ({ command }) => command !== "RTPY" && command !== "TRTP",
    blank("contactName"),
  ),
  ...has("contactPhone", required("contactName")),
  digits("contactPhone"),
  ...["pledgor", "pledgee"].map((field) => matches(field, "must be 0000 and four digits", /^0000\d{4}$/)),
  ifGiven(listed("status")),
  ...has("reason", required("status")),
];

function build(values: Values): string {
  const value = (field: string): string => str(values[field]);
  const whole = (field: string): string => value(field).replace(/^-?0*(?=\d)|\..*/g, "");
  /** The line, if its field has a value. */
  const line = (field: string, start: string, rest: string = value(field)): string[] =>
    value(field) ? [start + rest] : [];
  const sequence = (name: string, ...lines: string[][]): string[] =>
    lines.flat().length > 0 ? [`:16R:${name}`, ...lines.flat(), `:16S:${name}`] : [];
  const referenceOf = (each: Values): string[] =>
    each.reference ? [`:20C::${str(each.referenceType)}//${str(each.reference)}`] : [];
  const reason = [value("reason").slice(0, REASON_LINE), value("reason").slice(REASON_LINE)]
    .filter(Boolean)
    .join("\r\n");
  const body = [
    sequence(
      "GENL",
      line("senderReference", ":20C::SEME//"),
      [":23G:NEWM"],
      line("safekeepingAccount", ":97A::SAFE//"),
    ),
    sequence(
      "REQD",
      referenceOf(values),
      line("command", ":22F::SETT/DTCY/"),
      line("scope", ":22F::PROC/DTCY/"),
      ...entries(values.linkages).map((each) => sequence("LINK", referenceOf(each))),
    ),
    sequence(
      "ADDINFO",
      line("assetClass", ":12A::CLAS/DTCY/", value("assetClass") + value("transactionType")),
      line("isin", ":35B:ISIN "),
      line("acronym", ":35B:/XX/ACRM "),
      line("quantity", ":36B::SETT//UNIT/", `${whole("quantity")},`),
      line("fundingAmount", ":36B::SETT//FAMT/", `${whole("fundingAmount")},`),
      line("loanDate", ":98A::EFDD//", value("loanDate").replaceAll("-", "")),
      line("contactName", ":95Q::MEOR//"),
      line("contactPhone", ""),
      line("pledgor", ":95R::MEOR//"),
      line("pledgee", ":95R::MERE//"),
    ),
    // Assumed: STAT follows ADDINFO, as in the guide's table, and 70D has ISO's qualifier REAS, which the table omits.
    sequence(
      "STAT",
      line("status", ":25D::IPRC//"),
      sequence("REAS", line("reason", `:24B::${value("status")}//NARR`, ""), line("reason", ":70D::REAS//", reason)),
    ),
  ];
  const basic = `{1:F01${value("sender").padEnd(8)}X   0000000000}`;
  const application = `{2:I530${value("receiver").padEnd(8)}X   N2}`;
  const user = `{3:{113:0301}{108:${value("submitterKey").padEnd(16)}}}`;
  return [`${basic}${application}${user}{4:`, ...body.flat(), "-}"].join("\r\n");
}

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
  text: build,
};
