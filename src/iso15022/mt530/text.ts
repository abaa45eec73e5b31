/** A checked command as the text of an MT530. */
import { entries, fromUnits, str, units } from "../../catalog/input/edits.js";
import type { Values } from "../../codec/layout.js";
import { inputMessage, linesOf, sequence } from "../write.js";
import { REASON_LINE } from "./read.js";

export function mt530Text(values: Values): string {
  const value = (field: string): string => str(values[field]);
  /** It always has a decimal comma, and has cents only where there are some. */
  const amount = (field: string): string => fromUnits(units(values[field]), 2).replace(".", ",").replace(/00$/, "");
  const line = linesOf(values);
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
      line("quantity", ":36B::SETT//UNIT/", amount("quantity")),
      line("fundingAmount", ":36B::SETT//FAMT/", amount("fundingAmount")),
      line("loanDate", ":98A::EFDD//", value("loanDate").replaceAll("-", "")),
      line("contactName", ":95Q::MEOR//"),
      line("contactPhone", ""),
      line("pledgor", ":95R::MEOR//"),
      line("pledgee", ":95R::MERE//"),
    ),
    // Assumed: STAT follows ADDINFO, as in the guide's table.
    sequence(
      "STAT",
      line("status", ":25D::IPRC//"),
      sequence("REAS", line("reason", `:24B::${value("status")}//NARR`, ""), line("reason", ":70D::REAS//", reason)),
    ),
  ];
  return inputMessage("530", value("sender"), value("receiver"), value("submitterKey"), body);
}
