/** The ISO and postal codes that DTC's edits refer to. */
import { iso31661, iso31662 } from "iso-3166";

const COUNTRIES = new Map(iso31661.flatMap(({ alpha2, alpha3 }) => [alpha2, alpha3].map((code) => [code, alpha2])));
const STATES = new Set(iso31662.filter(({ parent }) => parent === "US").map(({ code }) => code.slice(3)));
const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));

/** In two letters or three. */
export const isCountry = (code: string): boolean => COUNTRIES.has(code);
export const isUsState = (code: string): boolean => STATES.has(code);
/** The two-letter code of a place's country. A code that is both a country's and a state's is taken for the country. */
export const countryOf = (code: string): string => COUNTRIES.get(code) ?? (STATES.has(code) ? "US" : code);
export const isCurrency = (code: string): boolean => CURRENCIES.has(code);
