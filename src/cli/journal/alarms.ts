import { easternMinute } from "../../catalog/clock.js";
import { acknowledge } from "../../service/alarms/acknowledge.js";
import type { Alarm } from "../../service/alarms/alarm.js";
import { sectionsOf } from "../../service/alarms/sections.js";
import { readStatus } from "../../service/status/read.js";
import type { Status } from "../../service/status/shape.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines, table } from "../output.js";
import { glanceAtJournal, tendJournal } from "../with-journal.js";

const INDENT = "  ";
const MOST_LINES = 10;

export function list(flags: JournalFlags): Promise<void> {
  return glanceAtJournal(flags, async (context) => {
    const { alarms, acknowledged } = await readStatus(context);
    if (flags.json)
      return printJsonLines([...alarms.map((each) => ({ ...each, acknowledged: null })), ...acknowledged]);
    if (context.journal.absent) return;
    const parts = [describeAlarms(alarms, true), describeAcknowledged(acknowledged)];
    await print(parts.join("").trimStart() || "There is no alarm.");
  });
}

export function ack(ids: string[], flags: JournalFlags): Promise<void> {
  return tendJournal(flags, async (context) => {
    const { length } = await acknowledge(context, ids);
    context.log.info(
      `${length === 1 ? "The alarm is" : `${length} alarms are`} acknowledged. An alarm is raised again if its trouble changes or comes back.`,
    );
  });
}

/** Unless `whole`, a group takes one line, and a long section is cut short. */
export function describeAlarms(alarms: readonly Alarm[], whole: boolean): string {
  return sectionsOf(alarms)
    .map(({ severity, kind, title, count, lines, next }) => {
      const all = alarms.filter((each) => each.title === title);
      const rows = (whole ? all : lines.slice(0, MOST_LINES)).map(({ id, message }) => [id, message]);
      const groups = lines.filter((line) => !all.some(({ id }) => id === line.id)).map(({ id }) => id);
      return [
        `\n${severity.toUpperCase()} ${kind}: ${title}${count > 1 ? ` (${count})` : ""}\n`,
        table(rows, INDENT),
        whole && groups.length > 0 ? table([["As groups:", groups.join(" ")]], INDENT) : "",
        !whole && lines.length > MOST_LINES ? `${INDENT}And more, which \`dtclink alarms list\` gives.\n` : "",
        `${INDENT}Next: ${next}\n`,
      ].join("");
    })
    .join("");
}

export function describeAcknowledged(all: Status["acknowledged"]): string {
  const rows = all.map(({ id, kind, acknowledged: { user, at, reason } }) => [
    id,
    kind,
    user,
    easternMinute(new Date(at)),
    reason,
  ]);
  return rows.length > 0 ? `\n${table([["Acknowledged", "Kind", "By", "At", "Reason"], ...rows])}` : "";
}
