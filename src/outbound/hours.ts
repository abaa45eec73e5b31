import type { Calendar } from "../catalog/calendar.js";
import { easternDay, easternInstant } from "../catalog/clock.js";
import type { Hours } from "../catalog/input/edits.js";

/** The next time that a function opens, such as `2026-12-21 03:00`, or undefined if it is open now. */
export function nextOpening({ opens, closes }: Hours, calendar: Calendar, now: Date): string | undefined {
  const today = easternDay(now);
  if (calendar.isBusinessDay(today) && now < easternInstant(today, closes))
    return now < easternInstant(today, opens) ? `${today} ${opens}` : undefined;
  return `${calendar.addBusinessDays(today, 1)} ${opens}`;
}
