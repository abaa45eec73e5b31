/** Today's pickups, a row for each function, across the hours of the day in New York. */
import { easternTime } from "../../../catalog/clock.js";
import { findLayout } from "../../../catalog/index.js";
import type { PickupStatus } from "../shape.js";
import type { Day } from "./day.js";
import type { Html } from "./html.js";
import { html } from "./html.js";

/** Worst first. A sign as well as a colour tells them apart. */
const SIGNS = { missed: "×", late: "!", waiting: "?", arrived: "✓", upcoming: "", skipped: "–" } as const;
const STATES = Object.keys(SIGNS) as (keyof typeof SIGNS)[];

export function timeline(pickups: readonly PickupStatus[], day: Day): Html {
  const rows = new Map<string, PickupStatus[]>();
  for (const pickup of pickups.filter(({ until }) => day.place(until) > 0)) {
    const name = findLayout(pickup.function)?.layout.name ?? pickup.function;
    const key = `${name} ${pickup.source}`;
    rows.set(key, [...(rows.get(key) ?? []), pickup]);
  }
  if (rows.size === 0) return html`<p class="none">No file is expected today.</p>`;

  const row = ([key, all]: [string, PickupStatus[]]): Html => {
    const many = all.length > 2;
    // Of yesterday's slices, only those that need attention are worth a place.
    const shown = all.filter(
      (each) => !many || Date.parse(each.at) >= day.start || each.state === "late" || each.state === "missed",
    );
    const worst = STATES.find((state) => shown.some((each) => each.state === state)) ?? all.at(-1)!.state;
    const marks = shown.map((each) => {
      const title = `${each.function} of ${each.creationDate}, ${easternTime(new Date(each.at)).slice(0, 5)}: ${each.state}`;
      const width = (day.place(each.until) - day.place(each.at)).toFixed(2);
      const bar = many
        ? null
        : html`<span class="window ${each.state}" style="${day.left(each.at)};width:${width}%"></span>`;
      return html`${bar}<span
          class="mark ${each.state}"
          style="${day.left(each.at)}"
          role="img"
          title="${title}"
          aria-label="${title}"
          >${SIGNS[each.state]}</span
        >`;
    });
    const [name = "", source = ""] = key.split(" ");
    const count = shown.length > 1 ? `${shown.filter(({ state }) => state === worst).length} ` : "";
    return html`<tr>
      <td>${name}</td>
      <td>${source}</td>
      <td class="state ${worst}">${count}${worst}</td>
      <td>
        <div class="track ${many ? "many" : "few"}">${day.nowLine()}${marks}</div>
      </td>
    </tr>`;
  };
  return html`<table class="day">
      <tr>
        <th>Function</th>
        <th>Source</th>
        <th>State</th>
        <th>${day.hours()}</th>
      </tr>
      ${[...rows].sort().map(row)}
    </table>
    <p class="legend">
      ${STATES.map((state) => html`<span><span class="mark ${state}">${SIGNS[state] || "\u00a0"}</span>${state}</span>`)}
    </p>`;
}
