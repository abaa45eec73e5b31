import { DamageError } from "../../recovery/integrity/damage.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { readSubmitted } from "../../recovery/submitted.js";
import type { Context } from "../context.js";

/** A submission's records. Undefined, with an alarm raised, if they or the facts that go with them are damaged. */
export function storedRecords({ journal }: Context, submission: Submission): Promise<Buffer[] | undefined> {
  return readSubmitted(journal.database, submission).catch((error: unknown) => {
    if (error instanceof DamageError) return undefined;
    throw error;
  });
}
