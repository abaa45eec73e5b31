/** Works off one source's outbox. */
import { Calendar } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import type { InputFunction } from "../../catalog/input/edits.js";
import { recordsOf } from "../../codec/batch.js";
import { codePage } from "../../codec/code-page.js";
import type { Config, SourceConfig } from "../../config/schema.js";
import { UsageError } from "../../errors.js";
import type { Built } from "../../outbound/batch.js";
import { inputFunction } from "../../outbound/functions.js";
import { nextOpening } from "../../outbound/hours.js";
import { Outbox } from "../../outbound/outbox.js";
import { isTransmission, transmissionRecords } from "../../outbound/render.js";
import { readChunk } from "../../recovery/contents.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { unsentSubmissions } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";
import type { Destination } from "./destinations.js";
import { destinationOf } from "./destinations.js";
import { cf2Password, hoursOf, wrapOf } from "./settings.js";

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

/** In order, and each only in its function's hours, but for the one that `anyHour` names. The caller must hold the outbox's lock. */
export async function sendQueued(context: Context, source: SourceConfig, anyHour?: number): Promise<void> {
  const { config, journal, log, now } = context;
  const destination = destinationOf(config, source);
  const isStale = ({ day }: Submission): boolean => day !== easternDay(now());
  const mayGo = (each: Submission): boolean =>
    each.id === anyHour || !closedUntil(context, inputFunction(each.function), destination);
  const due = (await unsentSubmissions(journal.database, source.name)).filter(
    (each) => each.state === "sending" || isStale(each) || mayGo(each),
  );
  if (due.length === 0) return;
  const transport = await destination.open();
  try {
    const outbox = new Outbox(journal, transport, log, now);
    for (const each of due) {
      const submission = each.state === "sending" ? await outbox.recover(each) : each;
      if (submission.state !== "queued") continue;
      if (isStale(submission)) await outbox.cancelStale(submission);
      else if (mayGo(submission)) {
        const { id, state } = await outbox.send(
          submission,
          piecesOf(config, destination, await load(context, submission), submission),
        );
        log.info(`Submission ${id} is ${state}: ${each.records} ${each.function} records by ${source.name}.`, {
          submission: id,
          state,
        });
      }
    }
  } finally {
    await transport.close();
  }
}

async function load(
  { journal }: Context,
  { function: name, content, encoding, records: count, amount }: Submission,
): Promise<Built> {
  const records = recordsOf((await readChunk(journal.database, content, 1))!);
  return { input: inputFunction(name), page: codePage(encoding), records, totals: { count, amount } };
}
