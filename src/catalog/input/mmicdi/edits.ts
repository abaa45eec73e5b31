/** An MMB transaction: a header, an issuance, its drafts each with its commodities, and a trailer. */
import type { Edit, InputFunction } from "../edits.js";
import { ICM_HEADER_EDITS, asInFirst, counts, edit, entries, isSet, listed, sum, units, valuesOf } from "../edits.js";
import { COMMODITY } from "./commodity-edits.js";
import { FILLED, complete, split, startsGroup } from "./complete.js";
import { DRAFT } from "./draft-edits.js";
import { ISSUANCE_EDITS } from "./issuance/edits.js";
import { MMICDI } from "./layout.js";

const MOST_COMPONENTS = 401;

const PART: Edit[] = [...ICM_HEADER_EDITS, asInFirst("cusip")];
const PRODUCT = listed("productType", "GAAX9AAE");

export const MMICDI_INPUT: InputFunction = {
  dtc: MMICDI,
  types: ["issuance", "draft", "commodity", "header", "trailer"],
  hours: { opens: "06:00", closes: "18:00" },
  zeros: true,
  capitals: ["currency", "tenorText", "origination", "destination", "storage"],
  identifiers: ["userReference"],
  summed: { issuance: "principal" },
  paying: "issuance",
  startsGroup,
  split,
  complete,
  filled: FILLED,
  cautions: {
    issuance: [
      edit(
        "draftCount.alone",
        null,
        "is 0 in a returned issuance. If it had drafts, give them after it: DTC wants them with a CUSIP's first issuance",
        (values, { row }) => row.returned === true && !isSet(values.draftCount),
      ),
    ],
  },
  edits: {
    header: [
      ...ICM_HEADER_EDITS,
      edit(
        "dataType.hasIssuance",
        null,
        "must be followed by an issuance. DTC takes a transaction whole, so give a returned record among the others of its transaction",
        (_, { group }) => group[1]?.type !== "issuance",
      ),
      edit("signon.required", null, "is required; --signon gives it", (values) => values.signon === undefined),
      counts("draftCount", "draft"),
      edit(
        "transactionType.asDrafts",
        null,
        "must be 1 with drafts and 2 without",
        (values) => values.transactionType !== (isSet(values.draftCount) ? "1" : "2"),
      ),
    ],
    issuance: [
      PRODUCT,
      ...ISSUANCE_EDITS,
      ...PART,
      counts("draftCount", "draft"),
      edit(
        "cusip.components",
        "GAAA9AAE",
        `may have at most ${MOST_COMPONENTS} drafts and commodities`,
        (_, { group }) =>
          group.reduce(
            (total, { type, values }) => total + (type === "draft" ? 1 : entries(values.commodities).length),
            0,
          ) > MOST_COMPONENTS,
      ),
      edit("principal.covered", null, "must be covered by its drafts' face values", (values, { group }) => {
        const drafts = valuesOf(group, "draft");
        return drafts.length > 0 && sum(drafts, "faceValue") < units(values.principal);
      }),
    ],
    draft: [...PART, PRODUCT, ...DRAFT],
    commodity: [...PART, PRODUCT, ...COMMODITY],
    trailer: [...PART, asInFirst("signon")],
  },
};
