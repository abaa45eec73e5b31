/** A checked deliver order as the text of its message. The guide's tables for all kinds keep this order. */
import { str } from "../../catalog/input/edits.js";
import type { Values } from "../../codec/layout.js";
import type { Lines } from "../write.js";
import { inputMessage, linesOf, sequence, withComma } from "../write.js";
import type { DeliverOrderName } from "./read.js";
import { FED, LINE } from "./read.js";

export function inLines(text: string): string[] {
  return (text.trimEnd().match(new RegExp(`.{1,${LINE}}`, "gs")) ?? []).map((line) => line.trimEnd());
}

export function deliverOrderText(name: DeliverOrderName, values: Values): string {
  const value = (field: string): string => str(values[field]);
  const line = linesOf(values);
  const day = (field: string, start: string): Lines => line(field, start, value(field).replaceAll("-", ""));
  const broken = (field: string, start: string): Lines => line(field, start, inLines(value(field)).join("\r\n"));
  const valued = line("settlementAmount", ":19A::SETT//USD", withComma(value("settlementAmount"), 2));
  const free = FED.includes(value("businessTransaction"))
    ? line("settlementAmount", ":19A::SETT//USD", "0000000000,00")
    : [];
  return inputMessage(name.slice(2), value("sender"), value("recipient"), value("submitterKey"), [
    sequence(
      "GENL",
      line("senderReference", ":20C::SEME//"),
      [":23G:NEWM"],
      sequence("LINK", line("imsTransactionId", ":20C::RELA//")),
      sequence("LINK", line("obligationWarehouseNumber", ":20C::COMM//")),
      sequence("LINK", line("partnerReference", ":20C::COMM//")),
      sequence("LINK", line("idControlNumber", ":20C::PCTI//", value("idControlNumber").padEnd(16))),
    ),
    sequence(
      "TRADDET",
      day("settlementDate", ":98A::SETT//"),
      day("tradeDate", ":98A::TRAD//"),
      line("isin", ":35B:ISIN "),
      sequence("FIA", line("cmoFactor", ":92A::CUFC//", withComma(value("cmoFactor")))),
      line("businessTransaction", ":22F::PROC/DTCY/"),
      line("dueBill", ":22F::RPOR/DTCY/"),
      broken("narrative", ":70E::SPRO//"),
    ),
    sequence(
      "FIAC",
      line("quantity", ":36B::SETT//UNIT/", withComma(value("quantity"))),
      line("safekeepingAccount", ":97A::SAFE//"),
    ),
    sequence(
      "SETDET",
      ...["settleTodayOnly", "protectedAccount", "certification"].map((field) => line(field, ":22F::STCO/DTCY/")),
      line("reasonCode", ":22F::SETR/DTCYREAS/"),
      line("preventPend", ":22F::SETS/DTCY/"),
      line("buySell", ":22F::TRCA/DTCY/"),
      sequence(
        "SETPRTY",
        line("deliverer", ":95R::DEAG/DTCYPART/"),
        line("delivererAccount", ":97A::SAFE//"),
        broken("delivererDescription", ":70C::PACO//"),
      ),
      sequence(
        "SETPRTY",
        line("receiver", ":95R::REAG/DTCYPART/"),
        line("receiverAccount", ":97A::SAFE//"),
        line("institutionAccount", ":20C::PROC//"),
        line("institutionBic", ":70D::REGI//"),
        line("institutionNote", ":70C::PACO//"),
        line("abaNumber", ":20C::PROC//"),
        line("abaSubAccount", ":70D::REGI//"),
        broken("receiverDescription", ":70C::PACO//"),
      ),
      sequence("SETPRTY", [":95P::PSET//DTCYUS33"]),
      sequence("AMT", name === "MT543" ? valued : free),
    ),
    sequence("OTHRPRTY", line("correspondentAccount", ":95R::MEOR/DTCY/")),
    sequence("OTHRPRTY", line("brokerAccount", ":95R::INVE/DTCY/")),
    sequence("OTHRPRTY", line("thirdParty", ":95R::TRAG/DTCY/")),
  ]);
}
