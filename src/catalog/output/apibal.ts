import { code, cusip, date, decimal, filler, id, signed } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { FRACTIONAL_CUSIP, ISSUE_TYPES, SUB_ISSUE_TYPES } from "./codes/securities.js";
import { ACCOUNT_TYPES, EXPANDED_ACCOUNT_TYPES } from "./dtfpart/codes.js";
import { packedAs, packedFiller, partWhen } from "./packed.js";

// What the key at 11 holds depends on the expanded account type.
const PLEDGED = { position: 33, is: ["014"] };
const SEGREGATED = { position: 33, is: ["018", "022"] };
const IN_REORGANIZATION = { position: 33, is: ["RRG"] };

const BINARY_TYPES = Object.fromEntries((["10", "14", "18", "40"] as const).map((type) => [type, ACCOUNT_TYPES[type]]));

const expandedPledgee = participant(19, 4, { about: "Zeros unless the position is pledged" });
const expandedAccountType = code(33, 3, EXPANDED_ACCOUNT_TYPES);

const copies = {
  expandedParticipant: participant(92, 8),
  expandedLoanDate: date(100, "YYMMDD"),
  expandedSerialNumber: id(106, 8),
  expandedTradeDate: date(114, "YYMMDD"),
};

export const APIBAL = dtcFunction({
  name: "APIBAL",
  title: "A participant's closing positions, by security and account",
  guide: "5.10 Participant Closing Balances (APIBAL), July 2014",
  // Assumed: it stays for 20 hours, and Friday's comes on Monday. The guide says only 1:00 on "the day after closing".
  schedule: { opens: ["01:00"], closes: 20, dated: "previous business day" },
  records: [
    record("position", 120, {
      cusip: cusip(1, 9),
      accountType: packedAs(
        code(10, 1, BINARY_TYPES, { about: "Null where only expandedAccountType has a code for it" }),
        expandedAccountType,
        { usage: "binary", onlyListed: true },
      ),
      // The key that tells apart the positions of one security and account type. The next four are its parts.
      ...packedFiller(11, 8),
      pledgee: partWhen(PLEDGED, packedAs(participant(11, 2, { about: "Only for account type 014" }), expandedPledgee)),
      loanDate: partWhen(
        PLEDGED,
        packedAs(date(15, "YYMMDD", { about: "Only for account type 014" }), copies.expandedLoanDate),
      ),
      serialNumber: partWhen(
        SEGREGATED,
        packedAs(id(11, 4, { about: "Only for account types 018 and 022" }), copies.expandedSerialNumber),
      ),
      reorgSubAccountId: partWhen(
        IN_REORGANIZATION,
        id(11, 6, {
          about: "Only for account type RRG: the sub-account, a 3-character activity and a 2-digit sequence",
        }),
      ),
      expandedPledgee,
      ...filler(23, 3),
      tradeDate: packedAs(date(26, "YYMMDD", { about: "Only for investment accounts" }), copies.expandedTradeDate),
      participant: packedAs(participant(30, 3), copies.expandedParticipant),
      expandedAccountType,
      issueType: code(36, 1, ISSUE_TYPES),
      subIssueType: code(37, 3, SUB_ISSUE_TYPES),
      settlementType: code(40, 1, { "1": "Same-day funds" }),
      lastActivityDate: date(41, "YYMMDD", { about: "The participant's latest in this security" }),
      quantity: signed(47, 13),
      fractional: code(60, 1, FRACTIONAL_CUSIP),
      factor: decimal(61, 14, { scale: 12, about: "Only for an amortizing issue. Zero where it is not known" }),
      interestRate: decimal(75, 9, { scale: 6 }),
      maturityDate: date(84),
      ...copies,
      ...filler(120, 1),
    }),
  ],
});
