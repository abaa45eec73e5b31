/** What a notifier has not been told. No I/O. */
import { easternDay } from "../../catalog/clock.js";
import type { NoticeEvent } from "../../notify/notice.js";
import type { Standing } from "../alarms/acknowledge.js";
import { covers, isSameSpell, occurrenceOf } from "../alarms/alarm.js";
import type { Severity } from "../alarms/kinds.js";
import { KINDS } from "../alarms/kinds.js";
import type { Told } from "./ledger.js";

export interface Change {
  readonly event: Exclude<NoticeEvent, "test">;
  readonly alarm: Told;
  /** What is to be said of it beyond its summary. */
  readonly remark?: string | undefined;
}

const MOST_MINUTES_BETWEEN = 60;

export function changesSince(
  told: readonly Told[],
  standing: readonly Standing[],
  least: Severity,
  now: Date,
): Change[] {
  const before = new Map(told.map((each) => [each.id, each]));
  const current = new Map(standing.map((each) => [each.id, each]));
  const [raised, others]: [Change[], Change[]] = [[], []];
  let isNews = false;
  for (const each of standing) {
    const { acknowledged, id, group, summary, lastDay } = each;
    const old = before.get(id);
    const grown = old && !old.acknowledged && isSameSpell(old, each) ? old : undefined;
    const alarm = {
      ...{ id, ...occurrenceOf(each), group, summary, lastDay },
      at: now.toISOString(),
      repeats: grown ? grown.repeats + 1 : 0,
      acknowledged: acknowledged !== undefined,
    };
    if (acknowledged) {
      if (old && !old.acknowledged)
        others.push({ event: "acknowledged", alarm, remark: `${acknowledged.user} knows of it.` });
    } else if (grown ? !covers(grown, each) : old || least === "warning" || KINDS[each.trouble].severity === least) {
      raised.push({ event: "raised", alarm });
      isNews ||= grown ? isRested(grown, now) : !continues(each, current.get(each.follows ?? ""));
    }
  }
  for (const alarm of told.filter(({ id }) => !current.has(id))) {
    const hasLapsed = alarm.lastDay !== undefined && alarm.lastDay < easternDay(now);
    others.push({
      event: "cleared",
      alarm,
      remark: hasLapsed ? "It is dropped, since that day has passed." : undefined,
    });
  }
  // What is no news by itself goes with the next alarm that is.
  return [...(isNews ? raised : []), ...others];
}

/** Slices fall late half an hour apart. Those in a row are one outage, and the first has told of it. */
function continues(alarm: Standing, previous: Standing | undefined): boolean {
  return previous?.trouble === alarm.trouble && !previous.acknowledged;
}

/** An alarm that keeps growing is sent again at once, then after 1, 3, 7 minutes, and so on. */
function isRested({ at, repeats }: Told, now: Date): boolean {
  return Math.abs(now.getTime() - Date.parse(at)) >= Math.min(MOST_MINUTES_BETWEEN, 2 ** repeats - 1) * 60_000;
}

export function toldAfter(told: readonly Told[], changes: readonly Change[]): Told[] {
  const changed = new Set(changes.map(({ alarm }) => alarm.id));
  return [
    ...told.filter(({ id }) => !changed.has(id)),
    ...changes.filter(({ event }) => event !== "cleared").map(({ alarm }) => alarm),
  ];
}
