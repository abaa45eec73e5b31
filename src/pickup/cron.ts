/** The times of a cron expression in New York. A time that the spring change skips falls an hour later, and none comes twice. */
import cron from "node-cron";
import { addDays } from "../catalog/calendar.js";
import { easternDay, easternInstant, easternTime } from "../catalog/clock.js";

const pad = (value: number): string => String(value).padStart(2, "0");
/** Anything older is due in any case. */
const DAYS_SEARCHED = 400;

export class Cron {
  readonly #times: string[];

  constructor(private readonly expression: string) {
    const { hour, minute, second } = cron.parse(expression);
    this.#times = hour.flatMap((h) => minute.flatMap((m) => second.map((s) => [h, m, s].map(pad).join(":")))).sort();
  }

  on(day: string): Date[] {
    if (!this.#runsOn(day)) return [];
    return [...new Set(this.#times.map((time) => easternInstant(day, time).getTime()))]
      .sort((a, b) => a - b)
      .map((ms) => new Date(ms));
  }

  /** Whether one of its times lies after `since`, and not after `now`. */
  isDue(since: Date, now: Date): boolean {
    const [first, last] = [easternDay(since), easternDay(now)];
    for (let day = first, count = 0; day <= last; day = addDays(day, 1)) {
      if (++count > DAYS_SEARCHED) return true;
      // An hour's margin takes in a time that was put off by the spring change.
      const earlier = new Date(since.getTime() - 3_600_000);
      const from =
        easternDay(earlier) === day && easternTime(since).startsWith("03")
          ? easternTime(earlier)
          : day === first
            ? easternTime(since)
            : "";
      const to = day === last ? easternTime(now) : "24";
      const isBetween = (time: string): boolean =>
        time > from && time <= to && easternInstant(day, time) > since && easternInstant(day, time) <= now;
      if (this.#times.some(isBetween) && this.#runsOn(day)) return true;
    }
    return false;
  }

  #runsOn(day: string): boolean {
    const task = cron.createTask(this.expression, () => undefined, { timezone: "UTC" });
    try {
      return task.match(new Date(`${day}T${this.#times[0]}Z`));
    } finally {
      void task.destroy();
    }
  }
}
