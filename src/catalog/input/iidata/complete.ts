/** Where a set of allocations starts, and what dtclink fills into it. */
import type { Values } from "../../../codec/layout.js";
import { isCusip, isSedol } from "../../check-digits.js";
import type { InputFunction, Row, Settings } from "../edits.js";
import { fill, fillIcmHeader, inCapitals, isSet, str, valuesOf } from "../edits.js";

export const WITH_DETAILS = ["1", "4"];

export const stepIn = (values: Values): string =>
  isSet(values.stepInBroker) ? str(values.stepInBroker) : str(values.nonIdStepInBroker);

const HEADER = ["mode", "recordSuffix", "version", "addressee"];
const KEYS = [...HEADER, "submittingInstitution", "blockReference"];

export const FILLED: NonNullable<InputFunction["filled"]> = {
  common: [...HEADER, "stepOut"],
  detail: [...KEYS, "substitution", "institution", "brokerOfCredit", "agent", "reason"],
  trailer: [...KEYS, "transactionType"],
};

/** A trailer or a returned detail can stand alone. Straight after an open set, another set's keys are more likely a slip. */
export function startsGroup({ type, values, returned }: Row, group: readonly Row[]): boolean {
  if (type === "common") return true;
  const [first, last] = [group[0]!, group.at(-1)!];
  const isOpen =
    first.type === "common" && WITH_DETAILS.includes(str(first.values.transactionType)) && last.type !== "trailer";
  const isOther = ["submittingInstitution", "blockReference"].some(
    (key) => (values[key] ?? first.values[key]) !== first.values[key],
  );
  return isOther && (returned === true || (type === "trailer" && !isOpen));
}

/** CUSIPs, SEDOLs and ISINs have only capitals, and a check digit that shows whether zeros are all that was lost. */
export function respellSecurityId(values: Values): void {
  const { numberingSystem, securityId } = values;
  if (typeof securityId !== "string" || !["US", "GB", "IS"].includes(str(numberingSystem))) return;
  const [length, isSound] = numberingSystem === "GB" ? [7, isSedol] : [9, isCusip];
  const whole = securityId.padStart(length, "0");
  values.securityId = /^\d{5,}$/.test(securityId) && isSound(whole) ? whole : inCapitals(securityId);
}

/** A number other than an ISIN starts at the field's third character, and a SEDOL behind two zeros. */
function placeSecurityId(values: Values): void {
  const given = str(values.securityId).trim();
  if (given === "" || given.length > 9 || values.numberingSystem === "IS") return;
  values.securityId = `  ${values.numberingSystem === "GB" && given.length === 7 ? "00" : ""}${given}`;
}

export function complete(rows: Row[], settings: Settings): Row[] {
  const { transactionType, submittingInstitution, blockReference } = rows[0]!.values;
  const needsTrailer =
    rows[0]!.type === "common" && WITH_DETAILS.includes(str(transactionType)) && rows.at(-1)!.type !== "trailer";
  const set = needsTrailer ? [...rows, { type: "trailer", values: {}, line: rows[0]!.line }] : rows;
  for (const row of set) {
    const { type, values } = row;
    // DTC's control number is input only in an error replacement.
    if (row.returned && values.substitution !== "R") delete values.dtcControlNumber;
    fillIcmHeader(row, settings, undefined, "02");
    fill(values, { submittingInstitution, blockReference });
    if (type === "trailer") fill(values, { transactionType });
    if (type === "detail") {
      const substitution = transactionType === "1" ? "O" : undefined;
      fill(values, {
        substitution,
        institution: submittingInstitution,
        quantity: "0",
        brokerOfCredit: "00000000",
        agent: "00000000",
        reason: "000",
      });
    }
    placeSecurityId(values);
    if (type !== "common" || !WITH_DETAILS.includes(str(transactionType))) continue;
    fill(values, {
      reason: "000",
      totalQuantity: "0",
      price: "0",
      stepOut: valuesOf(rows, "detail").some(stepIn) ? "Y" : "N",
    });
  }
  return set;
}
