/** What a file is known by. None of it depends on a layout of the user's own. */
import { hash } from "node:crypto";
import { daysBetween } from "../../catalog/calendar.js";
import { findLayout } from "../../catalog/index.js";
import type { Header } from "../../ccfdtfdb/headers.js";
import type { Arrival } from "./arrivals.js";

/** `layoutName` may be no more than the name of a copybook's file. */
export function dtcFunctionOf(header: Header | undefined, layoutName: string): string {
  const created = header?.fields.created;
  return (findLayout(created ?? "") ?? findLayout(layoutName))?.name ?? created ?? layoutName;
}

/** In four characters, as the config has it. A header over FTP has eight: 00000161 for 0161, and G0000123 for G123. */
export function signonOf(header: Header | undefined): string | undefined {
  const [, group = "", number] = /^([A-Z]?)0*(\d+)$/.exec(header?.fields.signon?.trim() ?? "") ?? [];
  if (number === undefined) return header?.fields.signon?.trim() || undefined;
  return number === "0" ? undefined : group + number.padStart(4 - group.length, "0");
}

export function loadOf(header: Header | undefined, isTape: boolean): Pick<Arrival, "loadTime" | "loaded"> {
  const { requested, creationDate, loadDate, loadTime, possibleDuplicate } = header?.fields ?? {};
  if (!loadDate || !loadTime || possibleDuplicate || requested?.startsWith("SPEC")) return { loadTime: "", loaded: "" };
  return { loadTime: loadDate === creationDate ? loadTime : "", loaded: isTape ? "" : `${loadDate} ${loadTime}` };
}

/** `loaded` is given only for records that the day has had before, so that they get new ids. */
export function fileId(name: string, creationDate: string | null, digest: string, loaded?: string): string {
  return hash("sha256", JSON.stringify([name, creationDate, digest, ...(loaded ? [loaded] : [])])).slice(0, 24);
}

type Load = Pick<Arrival, "function" | "signon" | "loaded">;

/** The day's arrivals for the same account. One that names none may be for any. */
export function ofAccount(day: readonly Arrival[], { signon }: Load): Arrival[] {
  return day.filter((each) => each.signon === signon || !each.signon || !signon);
}

/**
 * Whether a load that has not been seen is new data, although the entries `alike` hold the same records.
 * `day` is in the order of its loads.
 */
export function isNewAgain(load: Load, alike: readonly number[], day: readonly Arrival[]): boolean {
  const own = ofAccount(day, load);
  const loads = own.filter(({ loaded }) => loaded !== "");
  const latest = loads.at(-1);
  if (load.loaded === "" || !latest) return false;
  // Input comes back once for each time that it was sent.
  if (findLayout(load.function)?.dtc?.errorCodes) return loads.some(({ entry }) => alike.includes(entry));
  // A file leaves DTC's shelf within a day, so one that is loaded days later is a backup, whatever carried it.
  if (load.loaded <= latest.loaded || daysBetween(latest.loaded.slice(0, 10), load.loaded.slice(0, 10)) > 1)
    return false;
  const lastDelivered = Math.max(...own.map(({ entry }) => entry));
  return !alike.includes(latest.entry) || !alike.includes(lastDelivered);
}
