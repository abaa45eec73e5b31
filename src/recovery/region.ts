/** DTC's test region numbers its messages and names its files as production does, so the region is part of identity. */
export const REGIONS = ["production", "test"] as const;

export type Region = (typeof REGIONS)[number];

export function regionOf(source: { readonly testRegion: boolean } | undefined): Region {
  return source?.testRegion ? "test" : "production";
}

const TEST = "test-";

/** An id or a stream's name, made unlike that of the other region. */
export function inRegion(region: Region, name: string): string {
  return region === "test" ? TEST + name : name;
}

/** Undoes `inRegion`. */
export function splitRegion(name: string): [Region, string] {
  return name.startsWith(TEST) ? ["test", name.slice(TEST.length)] : ["production", name];
}

/** A source, as it was set when it brought something: one name may serve the test region first and production later. */
export interface Origin {
  readonly source: string;
  readonly region: Region;
}
