import type { Inquiry, Source } from "./inquiry.js";

const [PENDING, APPROVED, CANCELLED] = ["PEND CUST APPROVAL", "APPROVED BY CUST", "CANCELLED BY CUST"];

const quantity = { whole: "quantity", fraction: "fraction" };
const type = { D: { instructionType: ["D"] }, W: { instructionType: ["W"] } };

const AWAITING: Source = {
  function: "DWAP",
  choices: { custodian: ["transferAgent"], type, cusip: ["cusip"], participant: ["participant"], status: { P: {} } },
  columns: {
    participant: "participant",
    participantName: "participantName",
    type: "instructionType",
    cusip: "cusip",
    quantity,
    status: { always: PENDING },
    referenceId: "referenceId",
    contactName: "contactName",
    contactPhone: "contactPhone",
    contactExtension: "contactExtension",
    comments: "comments",
  },
  limits: "It lists what awaited approval when the slice was made, whenever it was entered. It has no last pend date.",
};

const DECIDED: Source = {
  function: "DWCEOD",
  choices: {
    custodian: ["transferAgent"],
    type,
    cusip: ["cusip"],
    participant: ["addressee"],
    // C is "cancelled" on the screen, and "confirmed" in the file.
    status: { A: { status: ["C"] }, C: { status: ["R"] } },
  },
  // An instruction may pend for three business days, its own included, and its file may bear the day after.
  dated: { field: "entryDate", within: 3 },
  columns: {
    type: "instructionType",
    participant: "addressee",
    transactionId: "transactionId",
    cusip: "cusip",
    quantity,
    status: { field: "status", words: { C: APPROVED, R: CANCELLED } },
    entryDate: "entryDate",
    processDate: "processDate",
    referenceId: "referenceId",
    contactName: "participantContact",
    contactPhone: "participantPhone",
    comments: "participantComments",
    custodianContact: "agentContact",
    custodianPhone: "agentPhone",
    custodianComments: "agentComments",
  },
  limits: "It lists only what a custodian approved or cancelled. For what is pending, give --status P.",
};

const ACTIVITY: Source = {
  function: "DTFTAP",
  rows: [{ dataType: ["W"] }],
  choices: {
    custodian: ["transferAgent"],
    type: { D: { transactionType: ["37"] }, W: { transactionType: ["21"] } },
    cusip: ["cusip"],
    participant: ["contraParticipant"],
    // Assumed: an instruction is made only once its custodian has approved it.
    status: { A: { status: ["1", "3", "6"] }, C: { status: ["7"] }, O: { status: ["2", "4", "5", "8"] } },
  },
  columns: {
    type: { field: "transactionType", words: { "37": "D", "21": "W" } },
    participant: "contraParticipant",
    cusip: "cusip",
    quantity,
    status: {
      field: "status",
      words: {
        1: APPROVED,
        2: "RECYCLING",
        3: APPROVED,
        4: "DROPPED",
        5: "REVERSED",
        6: APPROVED,
        7: CANCELLED,
        8: "REJECTED",
      },
    },
    lastUpdateTime: "lastUpdateTime",
    referenceId: "referenceId",
    comments: "comments",
  },
  limits: "It lists the transactions of the file's day, and has no entry date. For what is pending, give --status P.",
};

export const CDWC: Inquiry = {
  name: "CDWC",
  screens: [
    { option: ["pending", "1"], title: "Deposits and withdrawals that await the custodian", sources: [AWAITING] },
    {
      option: ["history", "2"],
      title: "What became of deposits and withdrawals at the custodian",
      sources: [DECIDED, ACTIVITY, { ...AWAITING, onlyFor: "status" }],
    },
  ],
};
