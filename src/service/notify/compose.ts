/** The words of a notice. They come from alarms' summaries, and never from their messages. */
import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { easternMinute } from "../../catalog/clock.js";
import type { Notice, NoticeEvent } from "../../notify/notice.js";
import type { Finding } from "../alarms/alarm.js";
import { alarmOf, worstFirst } from "../alarms/alarm.js";
import type { Section } from "../alarms/sections.js";
import { sectionsOf } from "../alarms/sections.js";
import type { Change } from "./changes.js";

/** Teams takes 28 KB. */
const MOST_ALARMS = 30;
const MOST_LINES = 3;
const MOST_IN_SUBJECT = 3;

export type Mention = Pick<Finding, "id" | "trouble" | "group" | "summary">;

const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");

function stamped(
  event: NoticeEvent,
  headline: string,
  paragraphs: string[],
  now: Date,
): Omit<Notice, "severity" | "alarms" | "omitted"> {
  const host = hostname();
  const subject = oneLine(`dtclink on ${host}: ${headline}`);
  // Teams runs lines together unless a blank one parts them.
  const text = [subject, ...paragraphs, `${easternMinute(now)}, New York time`].join("\n\n");
  return { id: randomBytes(16).toString("hex"), event, at: now.toISOString(), host, subject, text };
}

function paragraphsOf({ severity, title, count, lines, next, runbook }: Section, event: NoticeEvent): string[] {
  const shown = lines.slice(0, MOST_LINES).map(({ id, message }) => `- ${message} (${oneLine(id)})`);
  if (lines.length > MOST_LINES) shown.push(`- And ${lines.length - MOST_LINES} more.`);
  const heading = `${(event === "raised" ? severity : event).toUpperCase()}: ${title}${count > 1 ? ` (${count})` : ""}`;
  return [heading, shown.join("\n"), ...(event === "raised" ? [`Next: ${next} See ${runbook}`] : [])];
}

export function noticeOf(event: Change["event"], mentions: readonly Mention[], now: Date): Notice {
  const all = worstFirst(mentions).map((each) => alarmOf({ ...each, message: oneLine(each.summary) }));
  const sections = sectionsOf(all);
  const { severity } = all[0]!;
  const titles = sections.map(({ title, count }) => `${title}${count > 1 ? ` (${count})` : ""}`);
  if (titles.length > MOST_IN_SUBJECT) titles.splice(MOST_IN_SUBJECT, Infinity, "and more");
  const headline = `${(event === "raised" ? severity : event).toUpperCase()}: ${titles.join("; ")}`;
  const paragraphs = sections.flatMap((each) => paragraphsOf(each, event));
  return {
    ...stamped(event, headline, sections.length > 1 ? paragraphs : paragraphs.slice(1), now),
    severity,
    alarms: all.slice(0, MOST_ALARMS),
    omitted: Math.max(0, all.length - MOST_ALARMS),
  };
}

/** One for each kind of event. */
export function noticesOf(changes: readonly Change[], now: Date): Notice[] {
  return (["raised", "acknowledged", "cleared"] as const).flatMap((event) => {
    const mentions = changes
      .filter((each) => each.event === event)
      .map(({ alarm, remark }) => {
        const summary = `${event === "cleared" ? "It was: " : ""}${alarm.summary}`;
        return { ...alarm, summary: remark ? `${summary} ${remark}` : summary };
      });
    return mentions.length > 0 ? noticeOf(event, mentions, now) : [];
  });
}

export function testNotice(now: Date): Notice {
  const words = ["This is a test, sent by `dtclink notify test`. Nothing needs doing."];
  return { ...stamped("test", "TEST", words, now), severity: "warning", alarms: [], omitted: 0 };
}
