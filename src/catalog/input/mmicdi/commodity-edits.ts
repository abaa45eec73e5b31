/** The edits of a draft's commodities. */
import type { Values } from "../../../codec/layout.js";
import type { Edit, Scope } from "../edits.js";
import { edit, entries, needed, str, valuesOf } from "../edits.js";
import { countryOf, isCountry, isUsState } from "../places.js";
import { follows } from "./draft-edits.js";

const draftOf = (values: Values, { group }: Scope): Values =>
  valuesOf(group, "draft").find(({ draftNumber }) => draftNumber === values.draftNumber) ?? {};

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

export const COMMODITY: Edit[] = [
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
