/**
 * The times of a cron expression in New York. A time that the spring change skips falls an hour later.
 * In the hour that autumn repeats, a fixed time comes once and an interval keeps running.
 */
import cron from "node-cron";
import { addDays } from "../catalog/calendar.js";
import { easternDay, easternInstant, easternTime } from "../catalog/clock.js";

const HOUR_MS = 3_600_000;
/** Anything older is due in any case. */
const DAYS_SEARCHED = 400;

export class Cron {
  readonly #hours: number[];
  /** From the start of an hour. */
  readonly #offsetsMs: number[];
  readonly #isInterval: boolean;
  /** It runs on a day that any of these match. */
  readonly #days: string[];
  #latest: { day: string; starts: number[] } | undefined;

  constructor(expression: string) {
    const { hour, minute, second } = cron.parse(expression);
    const fields = expression.trim().split(/\s+/);
    this.#hours = hour;
    this.#offsetsMs = minute.flatMap((m) => second.map((s) => (m * 60 + s) * 1000));
    this.#isInterval = hour.length === 24 || fields.slice(0, -3).some((each) => /[*/-]/.test(each));
    this.#days = daysOf(expression, fields);
  }

  on(day: string): Date[] {
    return this.#startsOn(day)
      .flatMap((start) => this.#offsetsMs.map((offset) => start + offset))
      .sort((a, b) => a - b)
      .map((ms) => new Date(ms));
  }

  /** Whether one of its times lies after `since`, and not after `now`. */
  isDue(since: Date, now: Date): boolean {
    const isBetween = (ms: number): boolean => ms > since.getTime() && ms <= now.getTime();
    const hasOne = (start: number): boolean => this.#offsetsMs.some((offset) => isBetween(start + offset));
    const [first, last] = [easternDay(since), easternDay(now)];
    if (addDays(first, DAYS_SEARCHED) <= last) return true;
    for (let day = last; day >= first; day = addDays(day, -1)) if (this.#startsOn(day).some(hasOne)) return true;
    return false;
  }

  /** The instants at which its hours begin. The service asks about the same day every second. */
  #startsOn(day: string): number[] {
    if (this.#latest?.day !== day) {
      const starts = this.#runsOn(day) ? this.#hours.flatMap((hour) => this.#startsOf(day, hour)) : [];
      this.#latest = { day, starts: [...new Set(starts)] };
    }
    return this.#latest.starts;
  }

  #startsOf(day: string, hour: number): number[] {
    const start = easternInstant(day, `${String(hour).padStart(2, "0")}:00`);
    const next = new Date(start.getTime() + HOUR_MS);
    return (this.#isInterval && easternTime(next) === easternTime(start) ? [start, next] : [start]).map(Number);
  }

  #runsOn(day: string): boolean {
    return this.#days.some((expression) => {
      const task = cron.createTask(expression, () => undefined, { timezone: "UTC" });
      try {
        return task.match(new Date(Date.parse(day) + this.#hours[0]! * HOUR_MS + this.#offsetsMs[0]!));
      } finally {
        void task.destroy();
      }
    });
  }
}

/** crontab(5): where neither day field starts with `*`, either will do. node-cron would want both. */
function daysOf(expression: string, fields: readonly string[]): string[] {
  const [ofMonth = "*", month, ofWeek = "*"] = fields.slice(-3);
  if (/^[*?]/.test(ofMonth) || /^[*?]/.test(ofWeek)) return [expression];
  const time = fields.slice(0, -3).join(" ");
  return [`${time} ${ofMonth} ${month} *`, `${time} * ${month} ${ofWeek}`];
}
