import { code, cusip, decimal, filler, id, text, time } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { SCL_ACTIVITIES } from "./codes/scl-activities.js";
import { partWhen } from "./packed.js";

const STATUSES = {
  O: "DRS: open",
  A: "DRS: approved",
  R: "DRS: rejected",
  X: "DRS: dropped",
  D: "DRS: deleted",
  E: "DRS: refused on arrival",
  "0": "STP: in transfer",
  "1": "DWAC: made. STP: out of transfer",
  "2": "DWAC: recycling. STP: being investigated",
  "3": "DWAC: made after recycling. STP: in house",
  "4": "DWAC: dropped",
  "5": "DWAC: reversed",
  "6": "DWAC: approved by the agent",
  "7": "DWAC: cancelled by the agent",
  "8": "DWAC: rejected",
};

const TRANSACTION_TYPES = {
  "09": "DRS deposit",
  "37": "DWAC deposit",
  "21": "DWAC withdrawal",
  "03": "STP: underwriting deposit, or an addition to the FAST balance",
  "04": "STP: FAST drawdown, warrant payment or partial redemption",
  "30": "STP: deposit",
  "80": "STP: withdrawal by transfer",
};

const REJECT_CODES = {
  "01": "The DRS account number and the registration do not agree",
  "02": "The registration is incomplete",
  "03": "The value is above the Profile surety's cover",
  "04": "Too few book-entry shares",
  "05": "The position is chilled: the books are closed",
  "06": "The shares are restricted",
  "07": "There is an adverse claim on the position",
  "08": "The account has a stop on it",
  "09": "The account is closed",
  "10": "The agent no longer acts for the issue",
  "11": "The tax id is not the one that the agent holds",
  "12": "The agent has no such account",
  "13": "Rejected without charge",
  "99": "Another reason",
};

export const DTFTAP = dtcFunction({
  name: "DTFTAP",
  title: "Transfer agent activity, for disaster recovery",
  guide: "14.20 Disaster Recovery Transfer Agent Activity (DTFTAP), December 2019",
  // Assumed: the guide gives no closing time, so a snapshot is looked for until the next morning.
  schedule: { opens: ["09:30", "11:30", "13:30", "15:30", "18:30"], closes: "09:00", cumulative: true },
  // The guide's table ends at 265, and its header speaks of 500.
  otherLengths: [265],
  records: [
    record("activity", 500, {
      transferAgent: participant(1, 8),
      transferAgentName: text(9, 30),
      dataType: code(39, 1, { D: "DRS", W: "DWAC", S: "STP" }),
      status: code(40, 1, STATUSES, { about: "Its meaning depends on the data type" }),
      cusip: cusip(41, 12),
      transactionType: code(53, 2, TRANSACTION_TYPES),
      contraParticipant: participant(55, 8),
      referenceId: text(63, 36, { about: "The client's own; it may hold a tax id", ...SENSITIVE }),
      quantity: decimal(99, 12, { about: "Whole shares" }),
      // The guide gives the fraction no picture. It is V9(5), as in DWAP.
      fraction: decimal(111, 5, { scale: 5 }),
      lastUpdateTime: time(116, "hh:mm:ss"),
      sclId: id(124, 13, { about: "The shipment control list; STP only" }),
      sclActivity: partWhen(
        { position: 39, is: ["S"] },
        code(128, 3, SCL_ACTIVITIES, { about: "Bytes 5 to 7 of sclId; STP only" }),
      ),
      sclPage: id(137, 2),
      sclLine: id(139, 2),
      drsProfileNumber: id(141, 13),
      rejectCode: code(154, 2, REJECT_CODES, { about: "DRS only" }),
      comments: text(156, 100, SENSITIVE),
      transferAgentSignon: id(256, 10, { about: "Who last changed the transaction by hand", ...SENSITIVE }),
      ...filler(266, 235),
    }),
  ],
});
