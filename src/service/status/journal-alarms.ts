/** Alarms about what lies in the journal itself: messages that are held, bytes that are damaged, and records pruned too soon. */
import { addDays } from "../../catalog/calendar.js";
import { easternDay, easternMinute } from "../../catalog/clock.js";
import type { Sql } from "../../recovery/database.js";
import type { Damaged } from "../../recovery/integrity/damage.js";
import { describeDamage, knownDamage } from "../../recovery/integrity/damage.js";
import { standingDamage } from "../../recovery/integrity/verify.js";
import type { Lack } from "../../recovery/lacking.js";
import { LACK_DAYS, allLacks, describeLack } from "../../recovery/lacking.js";
import { isMarked, mark } from "../../recovery/marks.js";
import type { Holding } from "../../recovery/messages/held.js";
import { holdings } from "../../recovery/messages/held.js";
import type { Finding } from "../alarms/alarm.js";
import type { Context } from "../context.js";

export async function journalAlarms(sql: Sql, holding: readonly Holding[]): Promise<Finding[]> {
  const damage = [...(await knownDamage(sql)).filter(({ accepted }) => !accepted), ...(await standingDamage(sql))];
  return [...damage.map(damaged), ...holding.map(held), ...(await allLacks(sql)).map(lacking)];
}

function damaged(each: Damaged): Finding {
  const message = describeDamage(each);
  return { id: `damage:${each.kind}:${each.key}`, trouble: "damage", message, summary: message };
}

function held({ source, region, unnamed, count, since }: Holding): Finding {
  const first = `the first since ${easternMinute(new Date(since))}, New York time`;
  const message = unnamed
    ? `${source}: ${count} blocks of messages wait for MDH to name their control number, ${first}. They go once a pickup has run to its end.`
    : `${source}: ${count} messages are held, ${first}. They go once each gap before them is filled, asked for or accepted: see \`dtclink gaps\`.`;
  const id = `held:${source}${region === "test" ? ":test" : ""}${unnamed ? ":blocks" : ""}`;
  return { id, trouble: "held", spell: since, message, summary: message };
}

function lacking(lack: Lack): Finding {
  const { consumer, first, last, noticedAt } = lack;
  const message = describeLack(lack);
  const lastDay = addDays(easternDay(new Date(noticedAt)), LACK_DAYS - 2);
  const id = `lacking:${consumer}:${first}-${last}`;
  return { id, trouble: "lacking", spell: noticedAt, message, summary: message, lastDay };
}

/** Each is logged once a day, by whichever node sees it first. */
export async function logJournalAlarms({ journal: { database }, log, now }: Context): Promise<void> {
  for (const { trouble: kind, message } of await journalAlarms(database, await holdings(database))) {
    const key = `${kind} ${easternDay(now())} ${message}`;
    if (await isMarked(database, key)) continue;
    log.error(message, { alarm: kind });
    await database.transaction((sql) => mark(sql, key, now()));
  }
}
