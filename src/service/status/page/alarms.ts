/** The top of the page. Every kind of trouble has its place, however many alarms another has. */
import type { Line, Section } from "../../alarms/sections.js";
import { foldAcknowledged, sectionsOf, tally } from "../../alarms/sections.js";
import type { Status } from "../shape.js";
import type { Content, Html } from "./html.js";
import { html } from "./html.js";
import { table } from "./parts.js";

const OPEN_LINES = 5;

export function verdictOf({ alarms, acknowledged }: Status): string {
  if (alarms.length === 0) return acknowledged.length === 0 ? "All is well" : "Nothing new needs attention";
  return `${alarms.length} ${alarms.length === 1 ? "thing needs" : "things need"} attention`;
}

function withCommands(text: string): Content {
  return text
    .split(/`(dtclink [\w -]+|exclude)`/)
    .map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));
}

function list(lines: readonly Line[]): Html {
  return html`<ul>
    ${lines.map(({ id, message }) => html`<li>${withCommands(message)} <span class="id">${id}</span></li>`)}
  </ul>`;
}

function trouble({ kind, severity, title, count, lines, next }: Section): Html {
  const rest = lines.slice(OPEN_LINES);
  return html`<article class="${severity}" data-kind="${kind}">
    <h3><span class="badge">${severity}</span><span>${title}${count > 1 ? ` (${count})` : ""}</span></h3>
    <div>
      ${list(lines.slice(0, OPEN_LINES))}
      ${
        rest.length > 0
          ? html`<details>
              <summary>${rest.length} more</summary>
              ${list(rest)}
            </details>`
          : null
      }
      <p class="next"><b>Next</b> ${withCommands(next)}</p>
    </div>
  </article>`;
}

export function alarmSection(status: Status): Html {
  const { alarms } = status;
  return html`<section id="alarms" class="${alarms[0]?.severity ?? "ok"}">
    <h2>${verdictOf(status)} <small>${tally(alarms)}</small></h2>
    ${sectionsOf(alarms).map(trouble)}
  </section>`;
}

export function acknowledgedTable({ acknowledged: all }: Status, when: (at: string) => string): Html {
  const rows = foldAcknowledged(all).map(({ id, title, acknowledged: { user, at, reason } }) => [
    id,
    title,
    user,
    when(at),
    reason,
  ]);
  return table(["Alarm", "What", "By", "At", "Reason"], rows);
}
