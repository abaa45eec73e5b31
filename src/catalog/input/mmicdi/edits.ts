/** An MMB transaction: a header, an issuance, its drafts each with its commodities, and a trailer. */
import { parseCalendar } from "../../../codec/calendar.js";
import { date } from "../../../codec/fields.js";
import type { Values } from "../../../codec/layout.js";
import { daysBetween } from "../../calendar.js";
import type { Edit, InputFunction, Scope } from "../edits.js";
import {
  ICM_HEADER_EDITS,
  asInFirst,
  counts,
  digits,
  edit,
  entries,
  ifGiven,
  isSet,
  listed,
  needed,
  notAfter,
  positive,
  required,
  str,
  sum,
  units,
  valuesOf,
  when,
  whenIs,
} from "../edits.js";
import { countryOf, isCountry, isUsState } from "../places.js";
import { FILLED, commoditiesOf, complete, split, startsGroup } from "./complete.js";
import { ISSUANCE_EDITS } from "./issuance-edits.js";
import { MMICDI } from "./layout.js";

const MOST_COMPONENTS = 401;
/** Assumed: a tenor that ends on a closed day may run on over a long weekend. The guide does not say how DTC moves it. */
const TENOR_SLACK_DAYS = 4;
const TENOR_STARTS: Readonly<Record<string, string>> = {
  SIGHT: "sightDate",
  SHIPMENT: "shipmentDate",
  "DRAFT DRAWN": "drawnDate",
  "DRAFT ACCEPTED": "acceptedDate",
};

const issuanceOf = ({ group }: Scope): Values => valuesOf(group, "issuance")[0] ?? {};
const draftOf = (values: Values, { group }: Scope): Values =>
  valuesOf(group, "draft").find(({ draftNumber }) => draftNumber === values.draftNumber) ?? {};
const follows = (...types: string[]): Edit =>
  edit(
    "dataType.order",
    null,
    `must follow a record of the type ${types.join(" or ")}`,
    (_, { group, index }) => !types.includes(group[index - 1]?.type ?? ""),
  );

function tenorStart(values: Values): string | null | undefined {
  const text = str(values.tenorText);
  return Object.hasOwn(TENOR_STARTS, text) ? str(values[TENOR_STARTS[text]!]) : parseCalendar(date(1), text);
}

const valued = (kind: string, scope: Scope): Values[] =>
  commoditiesOf(scope.row.values, scope.group).filter((each) => isSet(each[kind]));

const DRAFT: Edit[] = [
  follows("issuance", "draft", "commodity"),
  digits("draftNumber", "CAGW9AAF"),
  positive("draftNumber", "CAGW9AAH"),
  edit("draftNumber.unique", "CAGW9AAE", "must be unique for its CUSIP", (values, { repeats }) =>
    repeats(`${str(values.cusip)} ${str(values.draftNumber)}`),
  ),
  required("faceValue", "DAGC9AAF"),
  positive("faceValue"),
  required("drawnDate", "BAAZ9AAJ"),
  // Assumed: the settlement date itself will do, as section 4.3.1 says. The appendix asks for an earlier day.
  edit(
    "drawnDate.notAfterSettlementDate",
    "BAAZ9ABA",
    "must not be after the issuance's settlementDate",
    (values, scope) => str(values.drawnDate) > str(issuanceOf(scope).settlementDate ?? values.drawnDate),
  ),
  required("acceptedDate", "BABV9AAJ"),
  notAfter("acceptedDate", "BABV9AAE", "drawnDate"),
  required("draftMaturityDate", "BABW9AAJ"),
  edit(
    "draftMaturityDate.afterDrawnDate",
    "BABW9AAE",
    "must be after drawnDate",
    (values) => str(values.draftMaturityDate) <= str(values.drawnDate),
  ),
  required("drawer", "HAAE9AA5"),
  required("drawnOn", "HAEB9AA5"),
  listed("draftType", "GADB9AAE"),
  ...whenIs(
    "draftType",
    ["1", "2", "6", "7"],
    needed(
      edit(
        "shipmentDate.required",
        "BABX9AAE",
        "or sightDate is required",
        (values) => !(values.shipmentDate ?? values.sightDate),
      ),
      "there is no sightDate",
    ),
  ),
  edit("sightDate.future", "BABY9AAE", "must not be after today", (values, { today }) => str(values.sightDate) > today),
  ...whenIs("draftType", ["3", "5"], required("warehouseDate", "BABZ9AAE")),
  ...when("there is a tenorText", (values) => values.tenorText !== undefined, positive("tenorDays", "DAGD9AAH")),
  ...when("there are tenorDays", (values) => isSet(values.tenorDays), required("tenorText", "HAEC9AA5")),
  ifGiven(
    edit(
      "tenorText.form",
      "HAEC9AAE",
      "must be a date, or name one that the draft has",
      (values) => !tenorStart(values),
    ),
  ),
  ifGiven(
    edit("tenorText.endsAtMaturity", "HAEC9AAE", "and tenorDays must end at draftMaturityDate", (values) => {
      const over = daysBetween(tenorStart(values) ?? "", str(values.draftMaturityDate)) - Number(values.tenorDays);
      return over < 0 || over > TENOR_SLACK_DAYS;
    }),
  ),
  ...when("there is a creditBank", (values) => values.creditBank !== undefined, required("creditNumber", "GABG9AA5")),
  ...when("there is a creditNumber", (values) => values.creditNumber !== undefined, required("creditBank", "HAAF9AA5")),
  listed("descriptions", "EAG09AAE"),
  listed("action", "EAG39AAE"),
  edit(
    "commodityCount.count",
    null,
    "must be the number of its commodities, where they are included",
    (values, { group }) => {
      const { length } = commoditiesOf(values, group);
      return values.descriptions === "2" ? length === 0 || Number(values.commodityCount) !== length : length > 0;
    },
  ),
  edit(
    "value.alike",
    "DAGE9AAE",
    "or percentage must be given for all of a draft's commodities alike, or for none",
    (values, scope) => {
      const [dollars, shares] = [valued("value", scope).length, valued("percentage", scope).length];
      return (
        dollars + shares > 0 && (dollars * shares > 0 || dollars + shares !== commoditiesOf(values, scope.group).length)
      );
    },
  ),
  edit(
    "value.sum",
    "DAGE9AAE",
    "of a draft's commodities must add up to its faceValue or more",
    (values, scope) =>
      valued("value", scope).length > 0 && sum(valued("value", scope), "value") < units(values.faceValue),
  ),
  edit("percentage.sum", "DAGF9AAE", "of a draft's commodities must add up to between 98 and 102", (_, scope) => {
    const total = sum(valued("percentage", scope), "percentage");
    return total > 0n && (total < units("98") || total > units("102"));
  }),
];

/** A rule for each commodity of a record, on drafts of certain types. */
function forCommodities(
  name: string,
  code: string | null,
  says: string,
  draftTypes: string,
  fails: (value: string, commodity: Values) => boolean,
): Edit {
  const types = [...draftTypes].join(" or ");
  const applies = draftTypes ? ` on a draft of type ${types}` : "";
  const field = name.slice(0, name.indexOf("."));
  const rule = edit(name, code, `of each commodity ${says}${applies}`, (values, scope) => {
    const type = str(draftOf(values, scope).draftType);
    return (
      (!draftTypes || (type !== "" && draftTypes.includes(type))) &&
      entries(values.commodities).some((each) => fails(str(each[field]), each))
    );
  });
  return name.endsWith(".required") ? needed(rule, ...(draftTypes ? [`draftType is ${types}`] : [])) : rule;
}

const isPlace = (code: string): boolean => isCountry(code) || isUsState(code);

/** Section 4.3.3: which kind of place each type of draft takes. */
const PLACES: Edit[] = [
  ...Object.entries({ origination: "GADC", destination: "GADE" }).flatMap(([field, code]) => [
    forCommodities(`${field}.required`, `${code}9AA5`, "is required", "126", (place) => place === ""),
    forCommodities(`${field}.state`, `${code}9AAE`, "must be a US state", "2", (place) => !isUsState(place)),
    forCommodities(`${field}.blank`, `${code}9AAE`, "must be blank", "35", (place) => place !== ""),
    forCommodities(`${field}.country`, `${code}9AAO`, "must be a country", "6", (place) => !isCountry(place)),
    forCommodities(
      `${field}.place`,
      `${code}9AAO`,
      "must be a country or a US state",
      "147",
      (place) => place !== "" && !isPlace(place),
    ),
  ]),
  forCommodities(
    "destination.otherCountry",
    "GADE9AAE",
    "must be in another country than its origination",
    "1",
    (place, { origination }) => countryOf(place) === countryOf(str(origination)),
  ),
  forCommodities(
    "destination.sameCountry",
    "GADE9AAE",
    "must be its origination",
    "6",
    (place, { origination }) => countryOf(place) !== countryOf(str(origination)),
  ),
  forCommodities(
    "destination.paired",
    "GADE9AA5",
    "must be given just when its origination is",
    "47",
    (place, { origination }) => (place === "") !== (origination === undefined),
  ),
  forCommodities("storage.required", "GADF9AA5", "is required", "35", (place) => place === ""),
  forCommodities("storage.state", "GADF9AAE", "must be a US state", "3", (place) => !isUsState(place)),
  forCommodities("storage.country", "GADF9AAO", "must be a country", "5", (place) => !isCountry(place)),
  forCommodities("storage.blank", "GADF9AAE", "must be blank", "12467", (place) => place !== ""),
];

const COMMODITY: Edit[] = [
  follows("draft", "commodity"),
  edit(
    "draftNumber.ofDraft",
    null,
    "must be that of a draft in its transaction",
    (values, scope) => draftOf(values, scope).draftNumber === undefined,
  ),
  needed(
    edit(
      "commodities.required",
      null,
      "must have at least one entry",
      (values) => entries(values.commodities).length === 0,
    ),
  ),
  forCommodities("name.required", "HAED9AA5", "is required", "", (name) => name === ""),
  forCommodities("action.choice", "EAG39AAE", "must be A", "", (action) => action !== "A"),
  ...PLACES,
];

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
