/** Whether a source or consumer waits for a person, since the other side has refused it. */
import type { Sql } from "../../recovery/database.js";
import { healthOf } from "../../recovery/health.js";
import type { Named } from "./note.js";
import { digestOf } from "./note.js";

/** What it was refused with. Undefined unless it is parked, which a change to its config ends. */
export async function whyParked(sql: Sql, named: Named): Promise<string | undefined> {
  const health = await healthOf(sql, named.worker);
  return health?.parked === digestOf(named) ? (health.error ?? "") : undefined;
}

export async function isParked(sql: Sql, named: Named): Promise<boolean> {
  return (await whyParked(sql, named)) !== undefined;
}
