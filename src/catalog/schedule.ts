/** When DTC offers a function's files. Times are New York's. */

export interface Schedule {
  /** One file at each. A function with slices has a time for each slice, in order. */
  readonly opens: readonly string[];
  /** A time of day, the next after opening; or a number of hours after it. */
  readonly closes: string | number;
  /** The closing time of each slice, where they differ. */
  readonly slicesClose?: readonly string[];
  /** It closes on the next business day, and so stays over a weekend. */
  readonly closesOnBusinessDay?: boolean;
  /** The creation date in the header. Without this, the day that the window opens. */
  readonly dated?: "same day" | "previous business day";
  /** Without this, an hour. */
  readonly lateAfterMinutes?: number;
  /** There is no file when only the exchanges are closed. */
  readonly needsExchange?: boolean;
  /** There is no file when only the banks are closed. */
  readonly needsBanks?: boolean;
  /** The guide offers a file on Martin Luther King Day, when DTC is closed. It is tried for, and never missed. */
  readonly onKingDay?: boolean;
  /** One file a month, which stays until the next. */
  readonly monthly?: boolean;
  /** Each of a day's snapshots or slices takes the place of those before it. */
  readonly cumulative?: boolean;
}

/** Every half hour, from the first time to the last. */
export function halfHours(firstHour: number, lastHour: number): string[] {
  return Array.from(
    { length: (lastHour - firstHour) * 2 + 1 },
    (_, index) => `${String(firstHour + Math.floor(index / 2)).padStart(2, "0")}:${index % 2 ? "30" : "00"}`,
  );
}
