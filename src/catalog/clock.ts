/** DTC keeps New York time, whatever the host does. */
import { DateTime } from "luxon";

const DTC_ZONE = "America/New_York";

function eastern(instant: Date): DateTime {
  return DateTime.fromJSDate(instant, { zone: DTC_ZONE });
}

/** Such as `2026-12-18`. */
export function easternDay(instant: Date): string {
  return eastern(instant).toISODate()!;
}

/** Such as `14:05:09`. */
export function easternTime(instant: Date): string {
  return eastern(instant).toISOTime()!.slice(0, 8);
}

/** Such as `2026-12-18 14:05`. */
export function easternMinute(instant: Date): string {
  return `${easternDay(instant)} ${easternTime(instant).slice(0, 5)}`;
}

/** A time such as `18:30` on a day in New York. One that the spring change skips falls an hour later; of two in autumn, it is the first. */
export function easternInstant(day: string, time: string): Date {
  return new Date(Math.min(...DateTime.fromISO(`${day}T${time}`, { zone: DTC_ZONE }).getPossibleOffsets().map(Number)));
}
