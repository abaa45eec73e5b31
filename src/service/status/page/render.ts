/** The status page. It has no script and no outside asset. */
import { easternDay, easternTime } from "../../../catalog/clock.js";
import type { Quarantined } from "../../../recovery/quarantine.js";
import type { HealthStatus, Status } from "../shape.js";
import { troubleOf } from "../shape.js";
import type { Content, Html } from "./html.js";
import { html } from "./html.js";
import { STYLE } from "./style.js";
import { timeline } from "./timeline.js";

const REFRESH_SECONDS = 15;
const MOST_ALARMS = 12;

const state = (word: string): Html => html`<span class="state ${word}">${word}</span>`;
const figure = (value: number): string => value.toLocaleString("en-US");

function condition(health: HealthStatus): Html {
  return state(troubleOf(health) ?? (health.lastSuccess ? "ok" : "idle"));
}

function table(heading: readonly string[], rows: readonly (readonly Content[])[]): Html {
  if (rows.length === 0) return html`<p class="none">None.</p>`;
  const head =
    heading.length > 0
      ? html`<tr>
          ${heading.map((each) => html`<th>${each}</th>`)}
        </tr>`
      : null;
  return html`<table>
    ${head}${rows.map(
      (row) =>
        html`<tr>
          ${row.map((cell) => html`<td>${cell}</td>`)}
        </tr>`,
    )}
  </table>`;
}

function section(title: string, content: Html): Html {
  return html`<section id="${title.split(" ").at(-1)!.toLowerCase()}">
    <h2>${title}</h2>
    ${content}
  </section>`;
}

export function statusPage(status: Status, quarantine: readonly Quarantined[]): string {
  const { alarms } = status;
  const now = new Date(status.at);
  const when = (at: string | null): string => {
    if (at === null) return "never";
    const day = easternDay(new Date(at));
    return `${day === easternDay(now) ? "" : `${day} `}${easternTime(new Date(at))}`;
  };
  const verdict =
    alarms.length === 0
      ? "All is well"
      : `${alarms.length} ${alarms.length === 1 ? "thing needs" : "things need"} attention`;
  const alarmRows = alarms.slice(0, MOST_ALARMS).map(({ kind, message }): Content[] => [state(kind), message]);
  if (alarms.length > MOST_ALARMS)
    alarmRows.push(["", `And ${alarms.length - MOST_ALARMS} more, which \`dtclink status\` lists.`]);
  const sources = status.sources.map((each) => [each.name, each.kind, condition(each), when(each.lastSuccess)]);
  const consumers = status.consumers.map((each) => [each.name, each.kind, condition(each), figure(each.lag)]);
  const gaps = status.gaps.map((each) => [
    each.id,
    each.source,
    each.controlNumber,
    each.destination,
    `${each.first} to ${each.last}`,
    when(each.noticedAt),
  ]);
  const submissions = status.submissions.map((each) => [
    each.id,
    each.function,
    each.mode,
    figure(each.records),
    state(each.state),
    when(each.updatedAt),
    each.note,
  ]);
  const waiting = status.sources.flatMap(({ name, waiting }) =>
    waiting.map((each) => [each.file, name, when(each.since), each.reason]),
  );
  const items = quarantine.map((each) => [each.id, each.source, when(each.receivedAt), each.reason]);
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="refresh" content="${REFRESH_SECONDS}" />
        <link rel="icon" href="data:," />
        <title>dtclink: ${verdict}</title>
        ${STYLE}
      </head>
      <body>
        <header>
          <h1>dtclink</h1>
          <p>${easternDay(now)} ${easternTime(now)} in New York</p>
          <p>${figure(status.records)} records taken in</p>
        </header>
        <main>
          <section id="alarms" class="${alarms.length > 0 ? "missed" : "ok"}">
            <h2>${verdict}</h2>
            ${alarms.length > 0 ? table([], alarmRows) : null}
          </section>
          ${section("Today's pickups", timeline(status))}
          <div class="pair">
            ${section("Sources", table(["Name", "Kind", "State", "Last success"], sources))}
            ${section("Consumers", table(["Name", "Kind", "State", "Records behind"], consumers))}
          </div>
          ${waiting.length > 0 ? section("Waiting files", table(["File", "Source", "Since", "Why"], waiting)) : null}
          ${section("Gaps", table(["Gap", "Source", "Control number", "Destination", "Missing", "Noticed"], gaps))}
          ${section("Submissions", table(["Id", "Function", "Mode", "Records", "State", "Since", "Note"], submissions))}
          ${section("Quarantine", table(["Item", "Source", "Received", "Reason"], items))}
        </main>
      </body>
    </html>`.markup;
}
