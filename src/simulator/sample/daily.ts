/** What makes the made-up records of the daily files believable: fields that agree, and blanks where none applies. */
import { addDays } from "../../catalog/calendar.js";
import { SLICE_LETTERS } from "../../catalog/output/dtfpart/codes.js";
import type { Value, Values } from "../../codec/layout.js";
import type { Setting } from "./values.js";

/** `name` is that of the slice, where the function has any. */
type Finish = (values: Values, setting: Setting, name: string) => Values;

const only = (values: Values, names: string): Values =>
  Object.fromEntries(names.split(" ").map((name) => [name, values[name] ?? null]));

const wide = (code: Value, length: number): string => (code as string).padStart(length, "0");

const money = (cents: bigint): string => `${cents / 100n}.${wide(String(cents % 100n), 2)}`;

const activity: Finish = (values, { random, day, participant }, name) => {
  const transactionType = random.pick(["26", "26", "26", "26", "30", "51", "56"]);
  const isDelivery = transactionType === "26";
  const isPledge = transactionType.startsWith("5");
  const [accountType, action] = [isPledge ? "14" : "10", random.pick(["1", "2"])];
  const [dollars, cents] = isDelivery ? [values.dollars!, String(random.below(100))] : ["0", "0"];
  const [loanDate, tradeDate] = [isPledge ? day : null, isDelivery ? addDays(day, -1) : null];
  const address = `1${random.digits(7)}`;
  return {
    ...only(values, `cusip quantity${isDelivery ? " contraParticipant delivererAccount receiverAccount" : ""}`),
    slice: Object.entries(SLICE_LETTERS).find(([, slice]) => slice === name)![0],
    ...{ originatingSystem: random.pick(["2", "3", "9"]), status: "M", version: "02", settlementCode: "S" },
    ...{ participant: participant.slice(-4), subIssueType: "000", settlementDate: day },
    ...{ reason: isDelivery ? random.pick(["000", "010", "020", "030"]) : null, dueBill: isDelivery ? "N" : null },
    ...{ pledgee: isPledge ? wide(random.digits(3), 8) : null, imsTransactionId: random.digits(16) },
    ...{ accountType, newAccountType: accountType, expandedAccountType: wide(accountType, 3) },
    ...{ transactionType, newTransactionType: transactionType, expandedTransactionType: wide(transactionType, 3) },
    ...{ action, newAction: action, journalCode: "0", expandedJournalCode: "0" },
    ...{ dollars, expandedDollars: dollars, cents, expandedCents: cents },
    ...{ loanDate, expandedLoanDate: loanDate, tradeDate, expandedTradeDate: tradeDate },
    ...{ recordAddress: address, expandedRecordAddress: address },
  };
};

const position: Finish = (values, { random, day, participant }) => {
  const type = random.pick(["010", "010", "010", "014", "018", "RRG"]);
  const [pledgee, serialNumber, earlier] = [`9${random.digits(2)}`, `1${random.digits(6)}`, addDays(day, -7)];
  return {
    ...only(values, "cusip quantity"),
    ...{ accountType: type === "RRG" ? null : type.slice(1), expandedAccountType: type },
    ...{ participant, expandedParticipant: participant, expandedPledgee: "0000" },
    ...{ issueType: "1", subIssueType: "000", settlementType: "1", lastActivityDate: addDays(day, -random.below(30)) },
    ...(type === "014" && { pledgee, expandedPledgee: wide(pledgee, 4), loanDate: earlier, expandedLoanDate: earlier }),
    ...(type === "018" && { serialNumber, expandedSerialNumber: wide(serialNumber, 8) }),
    ...(type === "018" && { tradeDate: earlier, expandedTradeDate: earlier }),
    ...(type === "RRG" && { reorgSubAccountId: `A${random.digits(3)}01` }),
  };
};

const paymentOrder: Finish = (values, { random, participant }) => ({
  ...values,
  [values.side === "1" ? "payee" : "payor"]: participant.slice(-4),
  claimId: values.reason === "SC" ? `C${random.digits(15)}` : null,
});

const bankBalance: Finish = (values, { random, participant }) => {
  const [debit, credit] = [BigInt(random.digits(10)), BigInt(random.digits(10))];
  const net = (more: bigint, less: bigint): string => money(more > less ? more - less : 0n);
  return {
    ...values,
    ...{ settlingBank: participant, legalEntity: wide(random.digits(4), 8) },
    ...{ grossDebit: money(debit), grossCredit: money(credit) },
    ...{ netDebit: net(debit, credit), netCredit: net(credit, debit) },
  };
};

const collateral: Finish = (values, { random, day }) => {
  const cents = BigInt(100 + random.below(20_000));
  const valuation = money(cents * BigInt(values.quantity as string));
  return { ...values, loanDate: addDays(day, -random.below(60)), price: money(cents), valuation };
};

const FINISHES: Readonly<Record<string, Finish>> = {
  DTFPART: activity,
  APIBAL: position,
  PARTPO: paymentOrder,
  FFSBST: bankBalance,
  COLOAN: collateral,
  SLRBLC: (values, { random }) => ({ ...values, recordSuffix: "00", ...(random.oneIn(2) && { repoPosition: null }) }),
  SLRADJ: (values) => ({ ...values, ...(values.transactionType !== "008" && { contraCusip: null }) }),
};

export function finishDaily(layoutName: string, ...rest: Parameters<Finish>): Values {
  return Object.hasOwn(FINISHES, layoutName) ? FINISHES[layoutName]!(...rest) : rest[0];
}
