/** One look at an SFTP server. Each file goes to the spool, then to the journal, and only then is it closed. */
import { posix } from "node:path";
import { pause } from "../../../backoff.js";
import type { SftpSource } from "../../../config/sources.js";
import { DtclinkError } from "../../../errors.js";
import { isRefusal } from "../../../pickup/sftp/refusals.js";
import type { RemoteReading, SftpSession } from "../../../pickup/sftp/session.js";
import type { Spool } from "../../../pickup/sftp/spool.js";
import type { Waiting } from "../waiting.js";
import type { Fetched } from "./fetched.js";
import type { Offer, Sought } from "./offers.js";
import { Listing } from "./offers.js";
import type { Outcome, Transfer, Transfers } from "./transfers.js";

export interface Visit {
  readonly source: SftpSource;
  readonly sought: readonly Sought[];
  readonly spool: Spool<Offer>;
  readonly fetched: Fetched;
  readonly transfers: Transfers;
  readonly waiting: Waiting;
  readonly signal: AbortSignal | undefined;
  /** Logs on again if the last session has ended. */
  session(): Promise<SftpSession>;
}

const CHANGING = "It is still changing.";

const sizesOf = (copies: Offer["copies"] = []): string => String(copies.map(({ size }) => size).sort());
const oldestFirst = (a: Offer, b: Offer): number =>
  a.copies[0]!.modifiedMs - b.copies[0]!.modifiedMs || (a.path < b.path ? -1 : 1);

/** One file that cannot be read does not hold back the others. Gives the first such error. */
export async function visitServer(visit: Visit): Promise<Error | undefined> {
  const { source, fetched, transfers, waiting, signal } = visit;
  const list = async (): Promise<Listing> => Listing.of(await visit.session(), source, visit.sought);
  for (const transfer of await visit.spool.held())
    await (transfer.isWhole ? transfers.take(transfer) : transfers.hold(transfer, "Its transfer broke off."));
  try {
    let listing = await list();
    await fetched.review([], listing);
    let due: Offer[] = [];
    for (const offer of listing.offers.values())
      if (transfers.heldOf(offer.path).length > 0 || (await fetched.isDue(offer))) due.push(offer);
    while (due.length > 0 && !signal?.aborted) {
      await pause(source.settleSeconds * 1000, signal);
      const outcomes = await fetchSettled(visit, due, await list());
      listing = await list();
      await fetched.review(
        [...outcomes].flatMap(([offer, outcome]) => (outcome === "held" ? [] : offer)),
        listing,
      );
      due = [...outcomes].flatMap(([{ path, copies }, outcome]) => {
        const offer = listing.offers.get(path);
        // A server that packs or encrypts a file afresh for each download would never run out of other bytes.
        const isProgress = outcome === "taken" || (outcome === "known" && copies.length > 1);
        return offer && isProgress && fetched.mayHaveMore(offer) ? offer : [];
      });
    }
    for (const transfer of [...transfers.held.keys()])
      if (listing.lacks(transfer.facts.path)) await transfers.giveUp(transfer);
    for (const [path, wait] of listing.passedOver) waiting.add(path, wait);
    return transfers.faults[0] ?? listing.faults[0];
  } finally {
    for (const [{ facts }, { reason, digest }] of transfers.held) waiting.add(facts.path, { reason }, digest);
  }
}

/** Only sizes are compared, since some servers give every file the time of the listing. */
async function fetchSettled(visit: Visit, due: readonly Offer[], listing: Listing): Promise<Map<Offer, Outcome>> {
  const outcomes = new Map<Offer, Outcome>();
  for (const { path, copies } of due.toSorted(oldestFirst)) {
    const offer = listing.offers.get(path);
    if (!offer || visit.signal?.aborted) continue;
    if (sizesOf(offer.copies) !== sizesOf(copies)) visit.waiting.add(path, { reason: CHANGING });
    else outcomes.set(offer, await fetchOne(visit, offer));
    if (outcomes.get(offer) === "repeat" && visit.fetched.isNew(offer))
      visit.waiting.add(path, {
        reason: `The server lists ${copies.length} files of this name, and keeps giving the same one.`,
      });
  }
  return outcomes;
}

async function fetchOne(visit: Visit, offer: Offer): Promise<Outcome> {
  const { transfers } = visit;
  const session = await visit.session();
  const transfer = await visit.spool.begin(offer, offer.copies[0]!.size);
  let reading: RemoteReading | undefined;
  let isSure = true;
  try {
    reading = await session.open(offer.path);
    await transfer.fill(reading.chunks());
  } catch (error) {
    if (reading) session.abandon();
    if (!(error instanceof DtclinkError)) throw error;
    const size = await transfer.size();
    if (size === 0 && isRefusal(error) && (!reading || !visit.fetched.isNew(offer)))
      return turnedAway(visit, transfer, error);
    // Some servers answer the read after the last byte with a failure.
    isSure = false;
    if (size === 0 || (size !== offer.copies[0]!.size && !(await transfers.provesItself(transfer)))) {
      transfers.faults.push(error);
      await transfers.hold(transfer, error.message);
      return "held";
    }
  }
  let outcome: Outcome = "held";
  if (isSure && (await hasChanged(session, offer, await transfer.size()))) await transfers.hold(transfer, CHANGING);
  else outcome = await transfer.complete().then(() => transfers.take(transfer));
  if (outcome === "held") session.abandon();
  else await reading!.close().catch(() => undefined);
  return outcome;
}

/** That is no fault where the file has been had, whole or in part: it is how some mailboxes give a file once. */
async function turnedAway(visit: Visit, transfer: Transfer, error: Error): Promise<Outcome> {
  const { fetched, transfers, waiting } = visit;
  const { facts: offer } = transfer;
  await transfer.remove();
  const earlier = transfers.heldOf(offer.path);
  for (const each of earlier) await transfers.giveUp(each);
  if (earlier.length === 0 && fetched.isNew(offer)) {
    const advice = offer.path.includes("\ufffd") ? " Its name is not UTF-8: have it renamed." : "";
    transfers.faults.push(error);
    waiting.add(offer.path, { reason: error.message + advice });
    return "held";
  }
  await fetched.refused(offer);
  waiting.add(offer.path, {
    reason: "It has been fetched, and the server lists it but does not give it again.",
    alarm: "never",
  });
  return "repeat";
}

/** Asked only where the listed size is not what came: either that size is wrong, or the file has grown since. */
async function hasChanged(session: SftpSession, { path, copies }: Offer, read: number): Promise<boolean> {
  if (copies.length > 1 || copies[0]!.size === read || copies[0]!.modifiedMs + copies[0]!.size === 0) return false;
  const entries = await session.list(posix.dirname(path)).catch(() => undefined);
  const now = entries?.find(({ name }) => name === posix.basename(path));
  return now !== undefined && now.size > copies[0]!.size;
}
