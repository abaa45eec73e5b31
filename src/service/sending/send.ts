/** Works off one source's outbox. */
import { Calendar } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import type { InputFunction } from "../../catalog/input/edits.js";
import { codePage } from "../../codec/code-page.js";
import type { Config, SourceConfig } from "../../config/schema.js";
import { UsageError } from "../../errors.js";
import type { Built } from "../../outbound/batch.js";
import { findInputFunction, inputFunction } from "../../outbound/functions.js";
import { nextOpening } from "../../outbound/hours.js";
import { Outbox, nameOf } from "../../outbound/outbox.js";
import { isTransmission, transmissionRecords } from "../../outbound/render.js";
import type { Transport } from "../../outbound/transport.js";
import { many } from "../../plural.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { noteFact, unsentSubmissions } from "../../recovery/outbox/submissions.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { requireAnswers } from "./answers.js";
import type { Destination } from "./destinations.js";
import { destinationOf } from "./destinations.js";
import { cf2Password, hoursOf, wrapOf } from "./settings.js";
import { storedRecords } from "./stored.js";
import { dueForCollection } from "./waits.js";

/** One that is held is tried no more often than this, unless a command asks for it. */
const HELD_MS = 5_000;
const DAMAGED = "It is damaged in the journal, so none of it went. Submit it again.";
const LOOK_AT_SERVER_MS = 300_000;

/** When the function next opens, or undefined while it is open. */
export function closedUntil({ config, now }: Context, input: InputFunction, { isMq }: Destination): string | undefined {
  const hours = hoursOf(config, input, isMq);
  return hours && nextOpening(hours, new Calendar(config.calendar), now());
}

/** What goes to DTC. Passwords are added only here. */
export function piecesOf(
  config: Config,
  destination: Destination,
  built: Built,
  { mode, day, signon, transmissionId }: Pick<Submission, "mode" | "day" | "signon" | "transmissionId">,
): Iterable<Buffer> {
  const wrap = wrapOf(config, built.input);
  if (!isTransmission(built.input)) return destination.pieces(built, wrap);
  const password = cf2Password(config);
  if (password === undefined || signon === null) {
    throw new UsageError(
      "CF2DAR needs a signon (--signon, or `outbound.signon`) and the password (DTCLINK_CF2_PASSWORD, or `outbound.password`).",
    );
  }
  const records = transmissionRecords(built, {
    mode,
    today: day,
    signon,
    password,
    transmissionId: transmissionId ?? 1,
  });
  return destination.pieces({ ...built, records }, wrap);
}

/** `last` is when the outbox's latest good turn began. */
export async function isOutboxDue(context: Context, source: SourceConfig, last: Date): Promise<boolean> {
  if ((await unsentSubmissions(context.journal.database, source.name)).length > 0) return true;
  const mayLook = source.kind === "sftp" && Math.abs(context.now().getTime() - last.getTime()) >= LOOK_AT_SERVER_MS;
  return mayLook && (await dueForCollection(context, source)).length > 0;
}

/** The submission that a command is waiting for. */
interface Asked {
  readonly id: number;
  readonly anyHour: boolean;
}

/** In order, and each only in its function's hours. One that cannot go holds up no other. The caller must hold the outbox's lock. */
export async function sendQueued(context: Context, source: SourceConfig, asked?: Asked): Promise<void> {
  const { config, journal, log, now } = context;
  const destination = destinationOf(config, source);
  await requireAnswers(context);
  const mayGo = (each: Submission): boolean => {
    const isAsked = each.id === asked?.id;
    if (!isAsked && each.note !== null && Math.abs(now().getTime() - Date.parse(each.updatedAt)) < HELD_MS)
      return false;
    // A function that is not known is damage, which is found when the submission is read.
    const input = findInputFunction(each.function);
    return (isAsked && asked.anyHour) || !input || !closedUntil(context, input, destination);
  };
  const unsent = await unsentSubmissions(journal.database, source.name);
  const due = unsent.filter((each) => each.state === "sending" || whyNever(context, source, each) || mayGo(each));
  const lying = source.kind === "sftp" && !asked && unsent.length === 0 ? await dueForCollection(context, source) : [];
  if (due.length + lying.length === 0) return;
  const transport = await destination.open();
  try {
    const outbox = new Outbox(journal, transport, log, now);
    for (const each of due) {
      const submission = each.state === "sending" ? await outbox.recover(each) : each;
      if (submission.state !== "queued") continue;
      const records = await storedRecords(context, submission);
      const never = whyNever(context, source, submission);
      if (!records || never) await outbox.cancel(submission, records ? never! : DAMAGED);
      else if (mayGo(submission)) await sendOne(context, outbox, destination, submission, records);
    }
    if (lying.length > 0) await noteCollection(context, transport, lying);
  } finally {
    await transport.close();
  }
}

/** Why a queued submission is to be cancelled, if it is. */
export function whyNever(
  { now }: Context,
  source: SourceConfig,
  { id, day, region, barredBy }: Submission,
): string | undefined {
  if (barredBy === id)
    return "DTC has answered it with a status that dtclink does not know, so it did go. Ask DTC what became of it.";
  if (barredBy !== null)
    return `DTC turned out to have the same input, as submission ${barredBy}. Do not submit it again.`;
  if (region !== regionOf(source))
    return `It was for the ${region} region, which ${source.name} does not reach. Submit it again.`;
  // Input is checked against its day, so it cannot go on another.
  if (day === easternDay(now())) return undefined;
  return `It could not be sent on ${day}, the day that it was checked for. Submit it again, unless the journal has been restored since: it may then have gone.`;
}

async function sendOne(
  context: Context,
  outbox: Outbox,
  destination: Destination,
  queued: Submission,
  records: Buffer[],
): Promise<unknown> {
  const { function: name, encoding, records: count, amount, source } = queued;
  const built = { input: inputFunction(name), page: codePage(encoding), records, totals: { count, amount } };
  let pieces: Iterable<Buffer>;
  try {
    pieces = piecesOf(context.config, destination, built, queued);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return outbox.hold(queued, error.message);
  }
  const { id, state } = await outbox.send(queued, pieces);
  if (state === "queued" || state === "cancelled") return;
  context.log.info(`Submission ${id} is ${state}: ${many(count, `${name} record`)} by ${source}.`, {
    submission: id,
    state,
  });
}

async function noteCollection({ journal }: Context, transport: Transport, all: readonly Submission[]): Promise<void> {
  const lying = new Set(await transport.uncollected?.(all.map(nameOf)));
  await journal.database.transaction(async (sql) => {
    for (const each of all)
      await noteFact(sql, each.id, "collection", lying.has(nameOf(each)) ? "waiting" : "collected");
  });
}
