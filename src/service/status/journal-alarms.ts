/** Alarms about what lies in the journal itself: messages that are held, and bytes that are damaged. */
import { easternDay } from "../../catalog/clock.js";
import type { Sql } from "../../recovery/database.js";
import { describeDamage, knownDamage } from "../../recovery/integrity/damage.js";
import { standingDamage } from "../../recovery/integrity/verify.js";
import { isMarked, mark } from "../../recovery/marks.js";
import { holdings } from "../../recovery/messages/held.js";
import type { Context } from "../context.js";
import type { Alarm } from "./shape.js";

export async function journalAlarms(sql: Sql): Promise<Alarm[]> {
  const damage = [...(await knownDamage(sql)).filter(({ accepted }) => !accepted), ...(await standingDamage(sql))];
  return [
    ...damage.map((each) => ({ kind: "damage", message: describeDamage(each) })),
    ...(await holdings(sql)).map(({ source, unnamed, count, since }) => ({
      kind: "held",
      message: unnamed
        ? `${source}: ${count} blocks of messages wait for MDH to name their control number, the first since ${since}. They go once a pickup has run to its end.`
        : `${source}: ${count} messages are held, the first since ${since}. They go once each gap before them is filled, asked for or accepted: see \`dtclink gaps\`.`,
    })),
  ];
}

/** Each is logged once a day, by whichever node sees it first. */
export async function logJournalAlarms({ journal: { database }, log, now }: Context): Promise<void> {
  for (const { kind, message } of await journalAlarms(database)) {
    const key = `${kind} ${easternDay(now())} ${message}`;
    if (await isMarked(database, key)) continue;
    log.error(message, { alarm: kind });
    await database.transaction((sql) => mark(sql, key, now()));
  }
}
