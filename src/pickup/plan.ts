/** Which files are expected, and when. */
import type { Calendar } from "../catalog/calendar.js";
import { KING_DAY, addDays } from "../catalog/calendar.js";
import { easternInstant } from "../catalog/clock.js";
import { findLayout } from "../catalog/index.js";
import type { Schedule } from "../catalog/schedule.js";

export interface Pickup {
  readonly source: string;
  readonly function: string;
  /** The day in New York on which its window opens. */
  readonly day: string;
  readonly opens: Date;
  readonly late: Date;
  readonly closes: Date;
  /** The first and last creation dates that its header may have. They differ only for a monthly file. */
  readonly dates: readonly [string, string];
  /** Its time of day, where the function has several files a day under one name. */
  readonly snapshot: string | undefined;
  /** Offered on a day when DTC is closed, so never late or missed. */
  readonly optional: boolean;
}

export interface Expecting {
  readonly name: string;
  readonly functions?: readonly string[] | undefined;
}

const HOUR_MS = 3_600_000;
const LATE_AFTER_MINUTES = 60;
const DAYS_REMEMBERED = 100;

/** Undefined for a function with no window. The user's word outranks the guide's. */
function scheduleOf(spelling: string, windows: Readonly<Record<string, Partial<Schedule>>>): Schedule | undefined {
  const found = findLayout(spelling);
  const nameOf = (each: string): string => findLayout(each)?.name ?? each.toUpperCase();
  const own = (name: string | undefined): Partial<Schedule> | undefined =>
    Object.entries(windows).find(([key]) => nameOf(key) === name)?.[1];
  const slice = found?.dtc?.slices?.indexOf(found.name) ?? -1;
  const guide = found?.dtc?.schedule;
  const whole = {
    ...guide,
    closes: guide?.slicesClose?.[slice] ?? guide?.closes,
    ...own(found?.layout.name ?? nameOf(spelling)),
  };
  const merged = slice < 0 ? whole : { ...whole, opens: whole.opens?.slice(slice, slice + 1), ...own(found?.name) };
  const { opens, closes } = merged;
  return opens && closes !== undefined ? { ...merged, opens, closes } : undefined;
}

export class Planner {
  readonly #days = new Map<string, Pickup[]>();
  readonly #expected: { source: string; function: string; schedule: Schedule }[];

  constructor(
    sources: readonly Expecting[],
    readonly calendar: Calendar,
    windows: Readonly<Record<string, Partial<Schedule>>> = {},
  ) {
    const names = (spelling: string): readonly string[] => {
      const found = findLayout(spelling);
      return found?.dtc?.slices && found.name === found.dtc.name
        ? found.dtc.slices
        : [found?.name ?? spelling.toUpperCase()];
    };
    this.#expected = sources.flatMap(({ name: source, functions = [] }) =>
      [...new Set(functions.flatMap(names))].flatMap((name) => {
        const schedule = scheduleOf(name, windows);
        return schedule ? [{ source, function: name, schedule }] : [];
      }),
    );
  }

  /** The pickups whose windows open on these days, both included, in order. */
  *between(from: string, to: string): Generator<Pickup> {
    for (let day = from; day <= to; day = addDays(day, 1)) {
      const pickups = this.#days.get(day) ?? this.#plan(day);
      if (this.#days.size >= DAYS_REMEMBERED) this.#days.clear();
      this.#days.set(day, pickups);
      yield* pickups;
    }
  }

  #plan(day: string): Pickup[] {
    const { name } = this.calendar.describe(day);
    const open = this.calendar.isBusinessDay(day);
    const pickups = this.#expected.flatMap(({ schedule, ...what }): Pickup[] => {
      const offered = schedule.monthly
        ? open && this.calendar.addBusinessDays(day, -1).slice(0, 7) !== day.slice(0, 7)
        : open
          ? this.#runs(schedule, day)
          : schedule.onKingDay === true && name === KING_DAY;
      return offered
        ? schedule.opens.map((time) => ({ ...what, day, optional: !open, ...this.#window(schedule, day, time) }))
        : [];
    });
    return pickups.sort((a, b) => a.opens.getTime() - b.opens.getTime());
  }

  /** Whether the function has a file for a business day. */
  #runs({ needsExchange, needsBanks }: Schedule, day: string): boolean {
    const { name, kind } = this.calendar.describe(day);
    // Assumed: a function that needs the exchanges still runs on the eve of a holiday that falls on a Saturday.
    return !(needsExchange && name === "Good Friday") && !(needsBanks && kind === "banks");
  }

  #window(schedule: Schedule, day: string, time: string): Omit<Pickup, "source" | "function" | "day" | "optional"> {
    const { closes, monthly, lateAfterMinutes = LATE_AFTER_MINUTES } = schedule;
    const before = (each: string): string => {
      const earlier = this.calendar.addBusinessDays(each, -1);
      return this.#runs(schedule, earlier) ? earlier : before(earlier);
    };
    const opens = easternInstant(day, time);
    const nextMonth = `${addDays(`${day.slice(0, 7)}-01`, 31).slice(0, 7)}-01`;
    const next = schedule.closesOnBusinessDay ? this.calendar.addBusinessDays(day, 1) : addDays(day, 1);
    const end =
      typeof closes === "number"
        ? new Date(opens.getTime() + closes * HOUR_MS)
        : easternInstant(monthly ? nextMonth : closes > time ? day : next, closes);
    const date = schedule.dated === "previous business day" ? before(day) : day;
    return {
      opens,
      late: new Date(Math.min(opens.getTime() + lateAfterMinutes * 60_000, end.getTime())),
      closes: end,
      // A month's file may bear the last business day of the month that it covers, or the day that it was made.
      dates: monthly ? [before(day), addDays(before(nextMonth), -1)] : [date, date],
      snapshot: schedule.opens.length > 1 ? time : undefined,
    };
  }
}
