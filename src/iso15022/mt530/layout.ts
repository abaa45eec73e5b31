/** The fields of an MT530, as a user gives them. */
import { SENSITIVE, dtcFunction } from "../../catalog/function.js";
import { code, date, decimal, id, numericId, repeat, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { endToEnd } from "../input-rules.js";
import { COMMANDS, REASON_LINE } from "./read.js";

const MOST_LINKAGES = 10;

export const REFERENCE_TYPES = {
  COMM: "The matching utility's",
  PREV: "ATP's",
  RELA: "IMS's",
  TRRF: "The deliverer's",
};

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

const reference = { referenceType: code(1, 4, REFERENCE_TYPES), reference: id(5, 16) };

export const MT530 = dtcFunction({
  name: "MT530",
  title: "Transaction commands, in ISO 15022",
  guide:
    "MT530 Transaction Command Processing, February 2023; MMI Funding (Staging Area): ISO 15022 Message Layouts, December 2015",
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
        fundingAmount: decimal(1, 14, { scale: 2, about: "In dollars" }),
        loanDate: date(1),
        contactName: text(1, 35, SENSITIVE),
        contactPhone: id(1, 10, SENSITIVE),
        pledgor: numericId(1, 8),
        pledgee: numericId(1, 8),
        status: code(1, 4, STATUSES),
        reason: text(1, 2 * REASON_LINE, SENSITIVE),
      }),
    ),
  ],
  errorCodes: {},
});
