/** Where an MMB transaction starts, and what dtclink fills into it. */
import type { Values } from "../../../codec/layout.js";
import type { InputFunction, Numbers, Row, Settings } from "../edits.js";
import { ICM_HEADER_FILLED, entries, fill, fillIcmHeader, isSet, number, str, valuesOf } from "../edits.js";
import { COMMODITIES_PER_RECORD } from "./layout.js";

export const FILLED: NonNullable<InputFunction["filled"]> = {
  header: [...ICM_HEADER_FILLED, "cusip", "signon", "transactionType", "draftCount"],
  issuance: [...ICM_HEADER_FILLED, "productType", "draftCount"],
  draft: [...ICM_HEADER_FILLED, "productType", "cusip", "draftNumber", "commodityCount", "action"],
  commodity: [...ICM_HEADER_FILLED, "productType", "cusip", "draftNumber", "action"],
  trailer: [...ICM_HEADER_FILLED, "cusip", "signon"],
};

/** What a returned record says of the others, which a correction can outdate. */
const WORKED_OUT: Readonly<Record<string, readonly string[]>> = {
  header: ["cusip", "transactionType", "draftCount"],
  issuance: ["draftCount"],
  trailer: ["cusip"],
};

/** The guide calls the transaction number numeric, and lets it hold blanks: only a number is filled out with zeros. */
const ZERO_FILLED: Readonly<Record<string, number>> = { transactionNumber: 15, signon: 4 };

export const commoditiesOf = (draft: Values, group: readonly Row[]): Values[] =>
  valuesOf(group, "commodity").flatMap((values) =>
    values.draftNumber === draft.draftNumber ? entries(values.commodities) : [],
  );

export function startsGroup({ type }: Row, group: readonly Row[]): boolean {
  const last = group.at(-1)!.type;
  return type === "header" || last === "trailer" || (type === "issuance" && last !== "header");
}

export function split(row: Row): Row[] {
  const all = entries(row.values.commodities);
  return Array.from({ length: Math.max(1, Math.ceil(all.length / COMMODITIES_PER_RECORD)) }, (_, index) =>
    all.length <= COMMODITIES_PER_RECORD
      ? row
      : {
          ...row,
          values: {
            ...row.values,
            commodities: all.slice(index * COMMODITIES_PER_RECORD, (index + 1) * COMMODITIES_PER_RECORD),
          },
        },
  );
}

function respell({ type, values, returned }: Row): void {
  for (const [field, length] of Object.entries(ZERO_FILLED))
    if (/^\d+$/.test(str(values[field]))) values[field] = str(values[field]).padStart(length, "0");
  if (!returned) return;
  for (const field of WORKED_OUT[type] ?? []) delete values[field];
  if (values.descriptions === "2") delete values.commodityCount;
}

/** A spread of zero has no sign unless its index applies. */
function settleSpread(values: Values, prefix: string): void {
  if (values[`${prefix}IndexUnit`] !== undefined) fill(values, { [`${prefix}Spread`]: "0" });
  else if (!isSet(values[`${prefix}Spread`])) delete values[`${prefix}Spread`];
}

export function complete(given: Row[], settings: Settings, numbers: Numbers): Row[] {
  const added = (type: string, beside: Row): Row[] =>
    beside.type === type ? [] : [{ type, values: {}, line: beside.line }];
  const rows = [...added("header", given[0]!), ...given, ...added("trailer", given.at(-1)!)];
  const [issuance = {}] = valuesOf(rows, "issuance");
  const drafts = valuesOf(rows, "draft");
  const draftCount = String(drafts.length);
  for (const row of rows) respell(row);
  const signon = rows[0]!.values.signon ?? settings.signon;
  // A draft's number is unique for its CUSIP, which can have several issuances.
  const used = numbers(str(issuance.cusip));
  for (const [index, draft] of drafts.entries()) number(draft, "draftNumber", 3, used, index + 1);
  let draftNumber: Values[string] | undefined;
  for (const row of rows) {
    const { type, values } = row;
    fillIcmHeader(
      row,
      { ...settings, addressee: str(issuance.addressee) || settings.addressee },
      issuance.issuingAgent,
    );
    fill(values, {
      cusip: issuance.cusip,
      ...(type === "header" || type === "trailer" ? { signon } : { productType: "Q" }),
    });
    if (type === "header") fill(values, { transactionType: drafts.length > 0 ? "1" : "2", draftCount });
    if (type === "draft") fill(values, { action: "A" });
    if (type === "draft") ({ draftNumber } = values);
    if (type === "commodity") fill(values, { draftNumber });
    for (const commodity of entries(values.commodities)) fill(commodity, { action: "A" });
  }
  for (const draft of drafts) fill(draft, { commodityCount: String(commoditiesOf(draft, rows).length) });
  fill(issuance, {
    draftCount,
    accrualMethod: issuance.rateType === "F" && issuance.incomeType === "P" ? "P" : undefined,
    principalLondonCalendar: issuance.amortizing === "Y" && issuance.indexedPrincipal === "N" ? "N" : undefined,
  });
  settleSpread(issuance, "income");
  settleSpread(issuance, "principal");
  return rows;
}
