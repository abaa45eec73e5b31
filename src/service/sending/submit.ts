/** Checks input, records it in the outbox, and sends it. */
import { withRetries } from "../../backoff.js";
import { Calendar } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import { batchOf } from "../../codec/batch.js";
import { DataError, NotNowError, UnavailableError, UsageError, codeOf, messageOf } from "../../errors.js";
import { keysOf } from "../../outbound/answers.js";
import type { BuildOptions, Rows } from "../../outbound/build.js";
import { build } from "../../outbound/build.js";
import { settingsOf } from "../../outbound/encode.js";
import { inputFunction } from "../../outbound/functions.js";
import { isTransmission } from "../../outbound/render.js";
import { storeRecords } from "../../recovery/contents.js";
import type { Sql } from "../../recovery/database.js";
import { workerName } from "../../recovery/health.js";
import { withLock } from "../../recovery/journal.js";
import { addSentRecords } from "../../recovery/outbox/sent-records.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { addSubmission, findSameInput, findSubmission, transmissionsOf } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";
import { findSource } from "../intake/sources.js";
import { destinationOf } from "./destinations.js";
import { closedUntil, piecesOf, sendQueued } from "./send.js";

export interface SubmitOptions extends BuildOptions {
  readonly transmissionId?: number | undefined;
  readonly to: string;
  /** Sends input that has been submitted before. */
  readonly again?: boolean | undefined;
  readonly ignoreHours?: boolean | undefined;
}

const MOST_TRANSMISSIONS = 999;

export async function submit(context: Context, name: string, rows: Rows, options: SubmitOptions): Promise<Submission> {
  const { config, journal, now } = context;
  const input = inputFunction(name);
  const source = findSource(config, options.to);
  const destination = destinationOf(config, source);
  const day = easternDay(now());
  const { signon = config.outbound.signon, addressee = config.outbound.addressee, date = day } = options;
  const choices = { ...options, date, signon, addressee };
  const calendar = new Calendar(config.calendar);
  const { mode } = settingsOf(choices, calendar);
  if (date !== day)
    throw new UsageError(`It is ${day} in New York, and input is sent on the day that it is dated. Leave --date out.`);
  if (input.text && (mode === "T") !== destination.testRegion) {
    throw new UsageError(
      `An ${input.dtc.name} carries no mode, so a test must go by a source with \`testRegion: true\`, and production by one without.`,
    );
  }
  const { built, settings, digests } = await build(input, rows, choices, {
    calendar,
    page: destination.pageFor(input),
  });
  const [rowsDigest, recordsDigest] = digests;
  const facts = {
    function: input.dtc.name,
    source: source.name,
    mode,
    day,
    signon: settings.signon ?? null,
    rowsDigest,
    recordsDigest,
  };
  // What could not be sent is not queued.
  piecesOf(config, destination, built, { ...facts, transmissionId: options.transmissionId ?? null });
  const opening = options.ignoreHours ? undefined : closedUntil(context, input, destination);
  const keys = isTransmission(input) ? [] : keysOf(built);

  const queue = async (sql: Sql): Promise<Submission> => {
    const earlier = await findSameInput(sql, facts);
    const resumable = earlier?.source === source.name && ["queued", "sending"].includes(earlier.state);
    if (earlier && !resumable && !options.again) throw alreadySubmitted(earlier, rows.name);
    if (opening)
      throw new NotNowError(
        `${input.dtc.name} is closed. It next opens on ${opening.replace(" ", " at ")}, New York time. Nothing is queued.`,
      );
    if (resumable) return earlier;
    const transmissionId = isTransmission(input) ? await allot(sql, facts.signon!, day, options.transmissionId) : null;
    const content = await storeRecords(sql, batchOf(built.records));
    const { count: records, amount } = built.totals;
    const added = await addSubmission(
      sql,
      { ...facts, transmissionId, file: rows.name, records, amount, encoding: built.page.name, content },
      now(),
    );
    await addSentRecords(sql, added.id, keys);
    return added;
  };
  return withLock(journal, workerName("outbox", source.name), async () => {
    const { id } = await journal.database.transaction(queue);
    try {
      const onRetry = (error: Error): void =>
        context.log.warn(`${source.name}: ${error.message} Trying again.`, { submission: id });
      await withRetries(() => sendQueued(context, source, options.ignoreHours ? id : undefined), {
        progress: () => 0,
        onRetry,
      });
    } catch (error) {
      const Kind =
        error instanceof UsageError
          ? UsageError
          : error instanceof UnavailableError || codeOf(error)
            ? UnavailableError
            : undefined;
      throw Kind
        ? new Kind(
            `${messageOf(error)} Submission ${id} stays in the outbox: the same command, or \`dtclink run\`, finishes it without sending it twice.`,
          )
        : error;
    }
    return (await findSubmission(journal.database, id))!;
  });
}

function alreadySubmitted({ id, day, state }: Submission, file: string): DataError {
  return new DataError(
    `this input was submitted on ${day}, as submission ${id}, which is ${state}. To send it a second time, give --again.`,
    { file },
  );
}

/** An id counts as used whatever became of its submission. */
async function allot(sql: Sql, signon: string, day: string, wanted: number | undefined): Promise<number> {
  const used = new Set((await transmissionsOf(sql, signon, day)).map(({ transmissionId }) => transmissionId));
  if (wanted !== undefined && used.has(wanted))
    throw new UsageError(`Signon ${signon} has used transmission id ${wanted} today. Leave --transmission-id out.`);
  for (let id = wanted ?? 1; id <= MOST_TRANSMISSIONS; id++) if (!used.has(id)) return id;
  throw new NotNowError(`Signon ${signon} has used all ${MOST_TRANSMISSIONS} transmission ids of ${day}.`);
}
