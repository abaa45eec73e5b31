/** DTC's business days, for any year. Days are written like `2026-12-18`. */

/**
 * - `closed`: DTC and the banks are closed.
 * - `banks`: only the banks are: Columbus Day and Veterans Day.
 * - `exchange`: only the exchanges are: Good Friday, and the Friday before a holiday that falls on a Saturday.
 */
export type DayKind = "open" | "weekend" | "closed" | "banks" | "exchange";

const DAY_MS = 86_400_000;
const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

function weekdayOf(day: string): number {
  return new Date(day).getUTCDay();
}

/** The first such weekday on or after a day. */
function onOrAfter(day: string, weekday: number): string {
  return addDays(day, (weekday - weekdayOf(day) + 7) % 7);
}

/** By the Gregorian computus: the Sunday after the paschal full moon, which the epact gives. */
function easter(year: number): string {
  const golden = (year % 19) + 1;
  const century = Math.floor(year / 100) + 1;
  const solar = Math.floor((3 * century) / 4) - 12;
  const lunar = Math.floor((8 * century + 5) / 25) - 5;
  let epact = (((11 * golden + 20 + lunar - solar) % 30) + 30) % 30;
  if (epact === 24 || (epact === 25 && golden > 11)) epact++;
  const fullMoon = 44 - epact + (44 - epact < 21 ? 30 : 0);
  return onOrAfter(addDays(`${String(year).padStart(4, "0")}-03-01`, fullMoon), SUNDAY);
}

export interface Holiday {
  readonly name: string;
  readonly kind: DayKind;
}

export const KING_DAY = "Martin Luther King Day";

function holidaysOf(year: number): Map<string, Holiday> {
  const on = (monthAndDay: string): string => `${String(year).padStart(4, "0")}-${monthAndDay}`;
  const days: [string, string, DayKind][] = [
    [on("01-01"), "New Year's Day", "closed"],
    [onOrAfter(on("01-15"), MONDAY), KING_DAY, "closed"],
    [onOrAfter(on("02-15"), MONDAY), "Presidents' Day", "closed"],
    [addDays(easter(year), -2), "Good Friday", "exchange"],
    [onOrAfter(on("05-25"), MONDAY), "Memorial Day", "closed"],
    // DTC's guides predate Juneteenth.
    [on("06-19"), "Juneteenth", year >= 2022 ? "closed" : "open"],
    [on("07-04"), "Independence Day", "closed"],
    [onOrAfter(on("09-01"), MONDAY), "Labor Day", "closed"],
    [onOrAfter(on("10-08"), MONDAY), "Columbus Day", "banks"],
    [on("11-11"), "Veterans Day", "banks"],
    [onOrAfter(on("11-22"), THURSDAY), "Thanksgiving", "closed"],
    [on("12-25"), "Christmas", "closed"],
  ];
  // Assumed: as at the Federal Reserve, a Sunday's holiday is kept on the Monday, and a Saturday's leaves the Friday open.
  const observed = days.flatMap(([day, name, kind]): [string, Holiday][] => {
    if (weekdayOf(day) !== SATURDAY) return [[weekdayOf(day) === SUNDAY ? addDays(day, 1) : day, { name, kind }]];
    return kind === "closed" && day !== on("01-01") ? [[addDays(day, -1), { name, kind: "exchange" }]] : [];
  });
  return new Map(observed);
}

export class Calendar {
  readonly #years = new Map<number, Map<string, Holiday>>();

  /** The user's word on particular days outranks the rules. */
  constructor(
    private readonly overrides: {
      readonly open?: readonly string[] | undefined;
      readonly closed?: readonly string[] | undefined;
    } = {},
  ) {}

  describe(day: string): Holiday {
    if (this.overrides.open?.includes(day)) return { name: "", kind: "open" };
    if (this.overrides.closed?.includes(day)) return { name: "", kind: "closed" };
    if (weekdayOf(day) === SATURDAY || weekdayOf(day) === SUNDAY) return { name: "", kind: "weekend" };
    const year = Number(day.slice(0, 4));
    const holidays = this.#years.get(year) ?? holidaysOf(year);
    this.#years.set(year, holidays);
    return holidays.get(day) ?? { name: "", kind: "open" };
  }

  isBusinessDay(day: string): boolean {
    const { kind } = this.describe(day);
    return kind !== "weekend" && kind !== "closed";
  }

  /** So many business days later, or with a negative count earlier. */
  addBusinessDays(day: string, count: number): string {
    let result = day;
    for (let left = Math.abs(count); left > 0; left -= Number(this.isBusinessDay(result)))
      result = addDays(result, Math.sign(count));
    return result;
  }
}
