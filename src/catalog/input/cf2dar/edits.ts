import type { Values } from "../../../codec/layout.js";
import type { InputFunction, Settings, Totals } from "../edits.js";
import { cusipEdit, edit, ifGiven, isSet, listed, needed, positive, required, str } from "../edits.js";
import { CF2DAR } from "./layout.js";

export const CF2DAR_INPUT: InputFunction = {
  dtc: CF2DAR,
  types: ["payment"],
  hours: { opens: "03:00", closes: "19:30" },
  zeros: true,
  totalled: "paymentAmount",
  summed: { payment: "paymentAmount" },
  paying: "payment",
  answers: {
    error: null,
    control: null,
    audit: null,
    rejectedHeader: null,
    rejectedTrailer: null,
    rejectedPayment: "payment",
  },
  complete: (rows) => rows,
  codeOfMisfit(field, given): string | undefined {
    const [, month] = /^\d{4}-(\d\d)-\d\d$/.exec(given) ?? [];
    if (field === "payableDate")
      return month === undefined ? "DAT7:1" : Number(month) >= 1 && Number(month) <= 12 ? "DAT7:5" : "DAT7:4";
    return { paymentAmount: "DAT8:1", paymentType: "DAT9:1", cashRate: "DAT11:1", recordType: "DAT1:1" }[field];
  },
  edits: {
    payment: [
      needed(
        edit("ddaNumber.required", "DAT3:1", "must not be blank or all zeros", (values) => !isSet(values.ddaNumber)),
      ),
      needed(edit("ddaName.required", "DAT4:1", "must not be blank or all zeros", (values) => !isSet(values.ddaName))),
      required("cusip"),
      cusipEdit("cusip"),
      required("payableDate", "DAT7:1"),
      edit(
        "payableDate.century",
        "DAT7:2",
        "must be in the 1900s or the 2000s",
        (values) => !/^(19|20)/.test(str(values.payableDate)),
      ),
      positive("paymentAmount", "DAT8:2"),
      listed("paymentType", "DAT9:1"),
      ifGiven(listed("paymentFrequency")),
    ],
  },
  cautions: {
    payment: [
      edit("ddaNumber.length", null, "has fewer than 8 digits, so it may have lost leading zeros", (values) =>
        /^\d{1,7}$/.test(str(values.ddaNumber)),
      ),
      edit(
        "recordDate.afterPayableDate",
        null,
        "is after payableDate",
        (values) => str(values.recordDate) > str(values.payableDate),
      ),
      edit(
        "recordType.returned",
        null,
        "is that of a returned payment. DTC refuses a transmission whole, so its other payments must be sent again too",
        (_, { row }) => row.returned === true,
      ),
    ],
  },
};

export interface Transmission extends Pick<Settings, "mode" | "today"> {
  readonly signon: string;
  readonly transmissionId: number;
  readonly password: string;
}

/** The records around the payments, by type. */
export function controlRecords(
  { mode, today, signon, password, ...more }: Transmission,
  totals: Totals,
): Record<"security" | "header" | "trailer", Values> {
  const common = { signon, activity: CF2DAR.name, transmissionId: String(more.transmissionId).padStart(3, "0") };
  return {
    security: { ...common, password },
    header: { ...common, processDate: today, transmissionOption: "A", mode },
    trailer: { ...common, recordCount: totals.count, totalAmount: totals.amount },
  };
}
