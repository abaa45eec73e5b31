/** Today's messages, a bar for each half hour. */
import { easternTime } from "../../../catalog/clock.js";
import type { Day } from "./day.js";
import type { Html } from "./html.js";
import { html } from "./html.js";
import { figure } from "./parts.js";

export type Flow = readonly { readonly at: Date; readonly messages: number }[];

const BAR_MS = 30 * 60_000;

export function flowPlot(flow: Flow, day: Day): Html {
  const bars = Array.from({ length: (day.end - day.start) / BAR_MS }, (_, index) => {
    const from = day.start + index * BAR_MS;
    const within = flow.filter(({ at }) => at.getTime() >= from && at.getTime() < from + BAR_MS);
    return {
      from: easternTime(new Date(from)).slice(0, 5),
      count: within.reduce((sum, each) => sum + each.messages, 0),
    };
  });
  const total = bars.reduce((sum, { count }) => sum + count, 0);
  if (total === 0) return html`<p class="none">No message has come today.</p>`;
  const peak = bars.reduce((most, each) => (each.count > most.count ? each : most));
  const caption = `${figure(total)} so far. The busiest half hour had ${figure(peak.count)}, from ${peak.from}.`;
  const marks = bars.map(({ from, count }) => {
    // One message is told from none, however busy the day.
    const height = count === 0 ? 0 : Math.max(2, (100 * count) / peak.count);
    return html`<i style="height:${height.toFixed(1)}%" title="${from}: ${figure(count)}"></i>`;
  });
  return html`<p class="none">${caption}</p>
    <div class="plot" role="img" aria-label="${caption}">${marks}${day.nowLine()}</div>
    ${day.hours()}`;
}
