/** The status page. It has no script and no outside asset. */
import { easternDay, easternTime } from "../../../catalog/clock.js";
import type { Quarantined } from "../../../recovery/quarantine.js";
import type { HealthStatus, Status } from "../shape.js";
import { troubleOf } from "../shape.js";
import { acknowledgedTable, alarmSection, verdictOf } from "./alarms.js";
import { Day } from "./day.js";
import type { Flow } from "./flow.js";
import { flowPlot } from "./flow.js";
import type { Html } from "./html.js";
import { html } from "./html.js";
import { figure, section, state, table } from "./parts.js";
import { STYLE } from "./style.js";
import { timeline } from "./timeline.js";

const REFRESH_SECONDS = 15;
const LATEST_FILES = 6;

function condition(health: HealthStatus): Html {
  return state(troubleOf(health) ?? (health.lastSuccess ? "ok" : "idle"));
}

function presence({ running, nodes }: Status["service"]): Html {
  const words = !running ? "no service is at work" : nodes.length > 1 ? `${nodes.length} nodes running` : "running";
  return html`<span class="state ${running ? "ok" : "critical"}">${words}</span>`;
}

export function statusPage(status: Status, quarantine: readonly Quarantined[], flow: Flow): string {
  const now = new Date(status.at);
  const today = new Day(now);
  const when = (at: string | null): string => {
    if (at === null) return "never";
    const day = easternDay(new Date(at));
    return `${day === today.date ? "" : `${day} `}${easternTime(new Date(at))}`;
  };
  const sources = status.sources.map((each) => [each.name, each.kind, condition(each), when(each.lastSuccess)]);
  const consumers = status.consumers.map((each) => [each.name, each.kind, condition(each), figure(each.lag)]);
  const notifiers = status.notifiers.map(({ name, kind, error, lastSent }) => [
    name,
    kind,
    condition({ error, lastSuccess: lastSent, parked: false }),
    when(lastSent),
  ]);
  const files = status.latestFiles
    .slice(0, LATEST_FILES)
    .map((each) => [
      `${each.function}${each.region === "test" ? " (test)" : ""}`,
      each.creationDate,
      figure(each.records),
      when(each.receivedAt),
      each.file,
    ]);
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
        <title>dtclink: ${verdictOf(status)}</title>
        ${STYLE}
      </head>
      <body>
        <header>
          <h1>dtclink</h1>
          <p>${presence(status.service)}</p>
          <p>${today.date} ${easternTime(now)} in New York</p>
          <p>${figure(status.records)} records taken in</p>
        </header>
        <main>
          ${alarmSection(status)}
          ${status.acknowledged.length > 0 ? section("Acknowledged", acknowledgedTable(status, when)) : null}
          ${section("Today's pickups", timeline(status.pickups, today))}
          <div class="pair">
            ${section("Today's message flow", flowPlot(flow, today))}
            ${section("Latest files", table(["Function", "Dated", "Records", "Received", "File"], files), "latest")}
          </div>
          <div class="pair">
            ${section("Sources", table(["Name", "Kind", "State", "Last success"], sources))}
            ${section("Consumers", table(["Name", "Kind", "State", "Records behind"], consumers))}
          </div>
          ${notifiers.length > 0 ? section("Notifiers", table(["Name", "Kind", "State", "Last sent"], notifiers)) : null}
          ${waiting.length > 0 ? section("Waiting files", table(["File", "Source", "Since", "Why"], waiting)) : null}
          ${section("Gaps", table(["Gap", "Source", "Control number", "Destination", "Missing", "Noticed"], gaps))}
          ${section("Submissions", table(["Id", "Function", "Mode", "Records", "State", "Since", "Note"], submissions))}
          ${section("Quarantine", table(["Item", "Source", "Received", "Reason"], items))}
        </main>
      </body>
    </html>`.markup;
}
