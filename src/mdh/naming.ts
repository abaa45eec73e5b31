/**
 * Blocks of data that have spaces for their control number. Each is committed as it comes, and waits for the END or
 * NONE that names one. A run of them may cross into a new control number, which END alone would not show.
 */
import { easternDay } from "../catalog/clock.js";
import { parseCalendar } from "../codec/calendar.js";
import { codePage } from "../codec/code-page.js";
import { date } from "../codec/fields.js";
import type { MessageIntake, Unreadable } from "../messages/intake.js";
import { readPrefix } from "../messages/prefix.js";
import type { Arrival } from "../recovery/messages/admit.js";
import { knownDigest } from "../recovery/messages/identities.js";
import { runsOf } from "../recovery/messages/stored.js";
import type { Request, UnnamedBlock } from "../recovery/messages/unnamed.js";
import { forgetBlocks, unnamedBlocks } from "../recovery/messages/unnamed.js";
import { inRegion } from "../recovery/region.js";
import { FROM_THE_START } from "./assumptions.js";
import { readDataBlock, sortTransactions } from "./data-block.js";

const CONTROL_DAY = date(1, "YYYYDDD");
const PRIOR_DAY = "Y";

/** The messages of a block, as they would be under a control number. */
function under(controlNumber: string, { bytes }: UnnamedBlock): [Arrival[], Unreadable[]] {
  const block = readDataBlock(bytes, null);
  return sortTransactions(controlNumber, block.kind === "data" ? block.transactions : []);
}

function flagOf({ bytes, encoding }: Arrival): string {
  return readPrefix(bytes, codePage(encoding))?.flag ?? "";
}

function isReprint(arrival: Arrival): boolean {
  return /[RU]/.test(flagOf(arrival));
}

/**
 * A new day starts a new block, and shows only in a destination that has messages on both sides. `blocks` has the
 * destinations of each block of a run.
 */
function mayHideNewDay(blocks: readonly ReadonlySet<string>[]): boolean {
  const lastBlock = new Map(blocks.flatMap((streams, at) => [...streams].map((stream) => [stream, at] as const)));
  let reach = 0;
  for (const [at, streams] of blocks.entries()) {
    if (at > reach) return true;
    for (const stream of streams) reach = Math.max(reach, lastBlock.get(stream)!);
  }
  return false;
}

/** The ids of the requests whose blocks are not shown to be of this control number. */
async function doubted(intake: MessageIntake, named: string, current: Request): Promise<Set<string>> {
  const doubts = new Set<string>();
  const seen = new Map<string, { request: string; digest: string }>();
  const highest = new Map<string, number>();
  /** Of the requests that did not ask for the named number, and so may have had several days for an answer. */
  const runs = new Map<string, Set<string>[]>();
  const namedDay = parseCalendar(CONTROL_DAY, named.slice(0, CONTROL_DAY.length)) ?? "";
  for await (const blocks of unnamedBlocks(intake.database, intake)) {
    for (const block of blocks) {
      const { request } = block;
      if (!request) continue;
      const isOpen = request.controlNumber === FROM_THE_START.controlNumber;
      const today = easternDay(new Date(block.receivedAt));
      const [arrivals] = under(named, block);
      // A request that was cut off had no END of its own, and a new day may have begun since.
      if (isOpen && request.id !== current.id && namedDay > today) doubts.add(request.id);
      if (request.controlNumber !== named && arrivals.length > 0) {
        const streams = new Set(arrivals.map(({ stream }) => stream));
        if (!runs.get(request.id)?.push(streams)) runs.set(request.id, [streams]);
        if (namedDay >= today && arrivals.some((each) => flagOf(each) === PRIOR_DAY)) doubts.add(request.id);
      }
      for (const arrival of arrivals) {
        const { sequence, stream, envelope } = arrival;
        const digest = arrival.digest.toString("hex");
        const [twin, before] = [seen.get(envelope.id), highest.get(request.id + stream)];
        const isRepeat =
          twin?.request === request.id && twin.digest === digest && (isReprint(arrival) || sequence === before);
        const startsAgain = before !== undefined && sequence <= before && !isRepeat;
        const mayBeAsked =
          before === undefined && !isOpen && request.controlNumber !== named && sequence >= request.first;
        if (startsAgain || mayBeAsked) doubts.add(request.id);
        if (twin && twin.digest !== digest) doubts.add(twin.request);
        seen.set(envelope.id, { request: request.id, digest });
        highest.set(request.id + stream, Math.max(before ?? 0, sequence));
      }
    }
  }
  for (const [id, run] of runs) if (mayHideNewDay(run)) doubts.add(id);
  return doubts;
}

/**
 * Admits the waiting blocks that END has shown to be of `named`, and returns whether those of the current request are
 * among them. `mixed` says that this request had other blocks too, which gave another control number.
 */
export async function nameBlocks(
  intake: MessageIntake,
  named: string,
  current: Request,
  mixed: boolean,
): Promise<boolean> {
  const doubts = await doubted(intake, named, current);
  let isSettled = true;
  if (mixed) doubts.add(current.id);
  for await (const blocks of unnamedBlocks(intake.database, intake)) {
    for (const run of runsOf(blocks, (a, b) => a.request?.id === b.request?.id)) {
      const [{ request }] = run;
      if (!request || doubts.has(request.id)) {
        isSettled &&= request?.id !== current.id;
        continue;
      }
      const read = run.map((block) => under(named, block));
      await intake.commit(
        request.flow,
        read.flatMap(([arrivals]) => arrivals),
        read.flatMap(([, faults]) => faults),
      );
      await intake.database.transaction((sql) => forgetBlocks(sql, run));
    }
  }
  return isSettled;
}

const DOUBT =
  "A Type 08 block has no control number, and its END does not show which it is of: a new one may have begun while its run came. Once DTC has said, give it to `dtclink quarantine retry` as --control-number.";
const DAMAGED =
  "A Type 08 block was damaged in the journal while it waited for its control number. Its messages are asked for again.";

/** Quarantines the blocks that still wait, but for those whose messages have all come under a control number too. */
export async function setAsideBlocks(intake: MessageIntake, named: string | null): Promise<void> {
  const { database, region } = intake;
  /** A known message stands for one of a request's. A second that is just like it may be another day's. */
  const matched = new Set<string>();
  const hasCome = async (arrival: Arrival, { id }: Request): Promise<boolean> => {
    const digest = await knownDigest(database, { ...arrival, stream: inRegion(region, arrival.stream) });
    if (!digest?.equals(arrival.digest) || (matched.has(id + arrival.envelope.id) && !isReprint(arrival))) return false;
    matched.add(id + arrival.envelope.id);
    return true;
  };
  const isRepeat = async (block: UnnamedBlock, request: Request): Promise<boolean> => {
    for (const controlNumber of [request.controlNumber, named ?? request.controlNumber]) {
      const [arrivals, unreadable] = under(controlNumber, block);
      // A number below those asked for is a later day's, however like a known message it is.
      const fits = (each: Arrival): boolean =>
        controlNumber === named || each.sequence >= request.first || isReprint(each);
      let isKnown = unreadable.length === 0 && arrivals.every(fits);
      for (const arrival of arrivals) isKnown &&= await hasCome(arrival, request);
      if (isKnown) return true;
    }
    return false;
  };
  for await (const blocks of unnamedBlocks(database, intake)) {
    const kept: Unreadable[] = [];
    for (const block of blocks) {
      const { request, bytes } = block;
      if (!request) kept.push({ kind: "notice", name: "MDH block", reason: DAMAGED, details: {}, bytes });
      else if (!(await isRepeat(block, request)))
        kept.push({
          kind: "block",
          name: "MDH block",
          reason: DOUBT,
          details: { askedFor: request.controlNumber, named },
          bytes,
        });
    }
    await intake.commit("extra", [], kept);
    await database.transaction((sql) => forgetBlocks(sql, blocks));
  }
}
