/** The inquiries of DTC's terminal guides: those that received files can answer, and why the others cannot be. */
import { CDWC } from "./cdwc.js";
import type { Inquiry, Source } from "./inquiry.js";

const CMOP: Inquiry = {
  name: "CMOP",
  screens: [
    {
      option: ["movements"],
      title: "Changes in mode of payment",
      sources: [
        {
          function: "OCMOPA",
          choices: {
            cusip: ["decreasedCusip", "increasedCusip"],
            cusipFrom: ["decreasedCusip"],
            cusipTo: ["increasedCusip"],
            participant: ["participant"],
          },
          columns: {
            participant: "participant",
            cusipFrom: "decreasedCusip",
            cusipTo: "increasedCusip",
            quantityFrom: { whole: "decrease", fraction: "fractionDecreased" },
            quantityTo: { whole: "increase", fraction: "fractionIncreased" },
            transferAgent: "expandedTransferAgent",
          },
          limits: "It lists only the changes that were made, and has no contact.",
        },
      ],
    },
  ],
};

const TICKETS = {
  M: "ACCEPTED",
  P: "RECYCLING",
  D: "DROPPED",
  T: "DROPPED",
  W: "DROPPED",
  E: "REJECTED",
  R: "REJECTED",
  C: "CANCELLED",
};

const COD: Inquiry = {
  name: "COD",
  aliases: ["CODB"],
  screens: [
    {
      option: ["withdrawals"],
      title: "Withdrawals of certificates on demand",
      sources: [
        {
          function: "DTFPART",
          rows: [{ expandedTransactionType: ["020"] }, { transactionType: ["20"] }],
          choices: {
            cusip: ["cusip"],
            participant: ["participant"],
            status: {
              ACCEPTED: { status: ["M"] },
              RECYCLING: { status: ["P"] },
              DROPPED: { status: ["D", "T", "W"] },
              REJECTED: { status: ["E", "R"] },
            },
          },
          columns: {
            participant: "participant",
            transactionNumber: "recordAddress",
            cusip: "cusip",
            quantity: "quantity",
            status: { field: "status", words: TICKETS },
            position: { field: "action", words: { 0: "UNCHANGED", 1: "ADDED", 2: "SUBTRACTED" } },
          },
          limits:
            "Like the tickets, it has a row for each status that a withdrawal reached. It does not tell COD from CODB.",
        },
      ],
    },
  ],
};

/** The activities that the DTFTAP guide's appendix calls legal deposits. */
const LEGAL = ["002", "004", "102", "202", "802"];

function legalDeposits(status: string): Source {
  return {
    function: "DTFTAP",
    rows: [{ dataType: ["S"], sclActivity: LEGAL, status: [status] }],
    choices: { cusip: ["cusip"], participant: ["contraParticipant"] },
    columns: {
      cusip: "cusip",
      shares: { whole: "quantity", fraction: "fraction" },
      referenceId: "referenceId",
      participant: "contraParticipant",
      lastUpdateTime: "lastUpdateTime",
    },
    limits:
      "It lists only the transactions of the file's day, not older deposits that are still open. It has no transfer or issue dates.",
  };
}

const STSL: Inquiry = {
  name: "STSL",
  screens: [
    { option: ["in-transfer", "1"], title: "Legal deposits cleared by DTC", sources: [legalDeposits("0")] },
    {
      option: ["out-transfer", "2"],
      title: "Legal deposits cleared by the transfer agent",
      sources: [legalDeposits("1")],
    },
  ],
};

export const INQUIRIES: readonly Inquiry[] = [CDWC, CMOP, COD, STSL];

const NO_REJECTS = "DTFTAP has no status for a rejected deposit";

/** By function, or by function and option. */
export const UNANSWERED: Readonly<Record<string, string>> = {
  CERR: "no file in the catalog has requests to redeem a certificate of deposit early",
  CMPI: "no file in the catalog has a security's family or exercise dates",
  CTAS: "no file in the catalog has trade adjustments with their factors and rates",
  CUST: "no file in the catalog has what is held in custody",
  PDRJ: NO_REJECTS,
  STDI: "it lists every open deposit, with stops and aging messages, and DTFTAP has only one day's transactions",
  STSE: "it lists every open withdrawal by transfer, with aging messages, and DTFTAP has only one day's transactions",
  "STSL 3": NO_REJECTS,
  "STSL REJECTED": NO_REJECTS,
};
