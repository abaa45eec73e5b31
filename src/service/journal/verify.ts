/** Checks a whole journal, and keeps its alarms in step with what is found. */
import { many } from "../../plural.js";
import type { Damaged } from "../../recovery/integrity/damage.js";
import {
  clearDamage,
  describeDamage,
  findDamage,
  knownDamage,
  markAccepted,
  noteDamage,
} from "../../recovery/integrity/damage.js";
import { faultsOfPages, standingDamage, verifyJournal } from "../../recovery/integrity/verify.js";
import { releaseHeld } from "../../recovery/messages/held.js";
import type { Context } from "../context.js";
import { audited } from "./audit.js";

export interface Verdict {
  /** Nothing is damaged, but for losses that have been accepted. */
  readonly ok: boolean;
  readonly entries: number;
  readonly records: number;
  readonly damaged: readonly (Damaged & { readonly id?: number; readonly accepted: boolean })[];
  /** What SQLite says is wrong with its own file. */
  readonly faults: readonly string[];
}

/** It writes only what has been newly found, or found to be whole again. */
export async function verify({ journal: { database }, log }: Context): Promise<Verdict> {
  const faults = await faultsOfPages(database);
  for (const fault of faults)
    log.error(`The journal's file is damaged: ${fault}. Restore it from a backup.`, { alarm: "damage" });
  const before = await knownDamage(database);
  const { entries, records, damaged: found } = await verifyJournal(database);
  for (const old of before)
    if (!found.some(({ kind, key }) => kind === old.kind && key === old.key))
      await database.transaction((sql) => clearDamage(sql, old));
  const damaged: Verdict["damaged"][number][] = [];
  for (const each of found) {
    const noted = (await findDamage(database, each)) ?? (await database.transaction((sql) => noteDamage(sql, each)));
    damaged.push({ ...noted, accepted: noted.accepted === 1 });
  }
  for (const each of await standingDamage(database)) damaged.push({ ...each, accepted: false });
  for (const each of damaged) if (!each.accepted) log.error(describeDamage(each), { alarm: "damage" });
  const ok = faults.length === 0 && damaged.every(({ accepted }) => accepted);
  const but = damaged.length > 0 ? `, but for ${damaged.length} losses that have been accepted` : "";
  if (ok)
    log.info(
      `The journal is sound${but}: ${many(entries, "entry")}, of ${many(records, "record")}, and all else that it holds.`,
    );
  return { ok, entries, records, damaged, faults };
}

/** Ends an alarm, and lets consumers pass over what is damaged. Returns whether there was any of that number. */
export async function acceptLoss(context: Context, id: number): Promise<boolean> {
  const { journal, log } = context;
  const damage = await audited(context, async (sql, note) => {
    const lost = await markAccepted(sql, id);
    if (lost) await note({ act: "accept loss", subject: `${lost.kind} ${lost.key}`, details: { damage: id } });
    return lost;
  });
  if (!damage) return false;
  log.warn(`The loss of ${damage.kind} ${damage.key} is accepted.`);
  await releaseHeld(journal.database);
  return true;
}
