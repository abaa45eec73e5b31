/** Draining an MDLS mailbox: from the saved position, then the gaps, trying again where that can help. */
import { withRetries } from "../backoff.js";
import type { MessageIntake } from "../messages/intake.js";
import { describeGap } from "../messages/intake.js";
import { noteAsked, openGaps } from "../recovery/messages/gaps.js";
import { knownQueues, latestPositions } from "../recovery/messages/positions.js";
import type { Range } from "./assumptions.js";
import { FROM_THE_START, gapRange, resumeRange } from "./assumptions.js";
import type { Carrier } from "./carrier.js";
import { errorOf } from "./reasons.js";
import type { SessionOptions } from "./session.js";
import { Session } from "./session.js";

export interface MailboxPickup extends SessionOptions {
  connect(): Promise<Carrier>;
  /** Destinations to expect before any message of theirs has come. */
  readonly destinations?: readonly string[] | undefined;
  /** Fetches this range alone, and leaves the position as it is. */
  readonly range?: Range | undefined;
  /** Asks for the whole mailbox, as if there were no saved position. */
  readonly restart?: boolean | undefined;
  /** The first wait before another try. */
  readonly retryMs?: number | undefined;
}

const MOST_ASKS_FOR_A_GAP = 10;

export function pickUpMailbox(intake: MessageIntake, pickup: MailboxPickup): Promise<void> {
  const { source, log } = intake;
  return withRetries(() => converse(intake, pickup), {
    signal: pickup.signal,
    firstMs: pickup.retryMs,
    progress: () => intake.stored,
    onRetry: (error) => log.warn(`${source}: ${error.message} Trying again.`, { source }),
  });
}

async function converse(intake: MessageIntake, pickup: MailboxPickup): Promise<void> {
  // A process that died may have left messages that wait for nothing, and MDH may be closed.
  await intake.release();
  const session = new Session(await pickup.connect(), intake, pickup);
  try {
    await session.logOn();
    const { range } = pickup;
    const refusal = await (range
      ? session.fetch(range, "extra")
      : session.fetch(await savedRange(intake, pickup), "mailbox"));
    if (refusal) throw errorOf(refusal);
    if (!range) await askForGaps(session, intake, pickup.signal);
  } finally {
    await session.end();
  }
}

async function savedRange(intake: MessageIntake, { restart, destinations = [] }: MailboxPickup): Promise<Range> {
  if (restart) return FROM_THE_START;
  const expected = [...(await knownQueues(intake.database, intake)), ...destinations.map((each) => `-${each}`)];
  return resumeRange(await latestPositions(intake.database, intake), expected);
}

/** Asks once for each open gap. */
async function askForGaps(session: Session, intake: MessageIntake, signal: AbortSignal | undefined): Promise<void> {
  const { database, source, region, log } = intake;
  for (const { id } of await openGaps(database)) {
    // The answer about one gap may have filled another.
    const gap = (await openGaps(database)).find((each) => each.id === id);
    if (gap?.source !== source || gap.region !== region || gap.asks >= MOST_ASKS_FOR_A_GAP) continue;
    if (signal?.aborted) return;
    const refusal = await session.fetch(gapRange(gap, (await knownQueues(database, intake)).length), "extra");
    if (refusal && (refusal.block !== "08" || refusal.remedy !== "needs a person")) throw errorOf(refusal);
    if (refusal) log.warn(`${source}: asking for ${describeGap(gap)} failed. ${refusal.message}`, { source, gap: id });
    await database.transaction((sql) => noteAsked(sql, gap));
    await intake.release();
  }
}
