import { expect, it } from "vitest";
import { Calendar, addDays } from "../../src/catalog/calendar.js";

function special(year: number, calendar = new Calendar()) {
  const days = Array.from({ length: 365 }, (_, index) => addDays(`${year}-01-01`, index));
  return days.flatMap((day) =>
    ["open", "weekend"].includes(calendar.describe(day).kind) ? [] : [`${day.slice(5)} ${calendar.describe(day).kind}`],
  );
}

// The Federal Reserve's and the NYSE's published calendars.
it("knows the holidays of a year with some on a weekend", () => {
  expect(special(2027).join(", ")).toBe(
    "01-01 closed, 01-18 closed, 02-15 closed, 03-26 exchange, 05-31 closed, 06-18 exchange, 07-05 closed, 09-06 closed, 10-11 banks, 11-11 banks, 11-25 closed, 12-24 exchange",
  );
  expect(special(2021)).not.toContain("06-18 exchange");
  expect(special(2022)).toContain("06-20 closed");
});

it.each(["1981-04-17", "2000-04-21", "2008-03-21", "2024-03-29", "2038-04-23", "2049-04-16", "2100-03-26"])(
  "finds Good Friday on %s",
  (day) => {
    expect(new Calendar().describe(day).name).toBe("Good Friday");
  },
);

it("takes the user's word on particular days", () => {
  const calendar = new Calendar({ closed: ["2026-12-24"], open: ["2026-12-26"] });
  expect([1, 2].map((count) => calendar.addBusinessDays("2026-12-23", count))).toEqual(["2026-12-26", "2026-12-28"]);
});
