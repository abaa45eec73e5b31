/** Notes in the journal how a source or consumer has fared. */
import { hash } from "node:crypto";
import { RefusedError, UnavailableError, messageOf } from "../../errors.js";
import { noteHealth } from "../../recovery/health.js";
import type { Context } from "../context.js";

export interface Named {
  /** Such as `source inbox`. */
  readonly worker: string;
  /** A refusal holds for as long as this stays the same. It names secrets, and holds none. */
  readonly config?: object | undefined;
}

export function digestOf({ config = {} }: Named): string {
  return hash("sha256", JSON.stringify(config)).slice(0, 16);
}

export function noteSuccess({ journal }: Context, { worker }: Named, began: Date): Promise<void> {
  return journal.database.transaction((sql) => noteHealth(sql, worker, began, { lastSuccess: began.toISOString() }));
}

export function noteFailure({ journal, now }: Context, named: Named, error: unknown): Promise<void> {
  const wait = error instanceof UnavailableError ? error.retryAfterMs : undefined;
  const retryAt = wait === undefined ? null : new Date(now().getTime() + wait).toISOString();
  const parked = error instanceof RefusedError ? digestOf(named) : null;
  return journal.database.transaction((sql) =>
    noteHealth(sql, named.worker, now(), { error: messageOf(error), retryAt, parked }),
  );
}

/** For work that a person has asked for, and that therefore pays no heed to parking. */
export async function noting<T>(context: Context, named: Named, work: () => Promise<T>): Promise<T> {
  const began = context.now();
  try {
    const result = await work();
    await noteSuccess(context, named, began);
    return result;
  } catch (error) {
    await noteFailure(context, named, error).catch(() => undefined);
    throw error;
  }
}
