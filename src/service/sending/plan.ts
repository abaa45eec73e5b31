/** Checks input for sending by one source. Nothing here changes the journal. */
import { Calendar } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import type { SourceConfig } from "../../config/schema.js";
import { NotNowError, UsageError } from "../../errors.js";
import type { Awaited } from "../../outbound/answers/answering.js";
import { transmissionKey } from "../../outbound/answers/cf2dar.js";
import { awaitedOf } from "../../outbound/answers/functions.js";
import type { BuildOptions, Checked, Rows } from "../../outbound/build.js";
import { build } from "../../outbound/build.js";
import { settingsOf } from "../../outbound/encode.js";
import { inputFunction } from "../../outbound/functions.js";
import { isTransmission } from "../../outbound/render.js";
import type { Sql } from "../../recovery/database.js";
import { unmatchedSince } from "../../recovery/outbox/answers.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { transmissionsOf } from "../../recovery/outbox/submissions.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { findSource } from "../intake/sources.js";
import { destinationOf } from "./destinations.js";
import type { Wanted } from "./repeats.js";
import { findEarlier, recentSince } from "./repeats.js";
import { closedUntil, piecesOf } from "./send.js";

export interface SubmitOptions extends BuildOptions {
  readonly transmissionId?: number | undefined;
  readonly to: string;
  /** Sends input that has been submitted before. */
  readonly again?: boolean | undefined;
  readonly ignoreHours?: boolean | undefined;
}

export interface Plan {
  readonly checked: Checked;
  readonly source: SourceConfig;
  /** Where it goes, in words. */
  readonly route: string;
  /** Its transmission id is the one that was asked for, if any. */
  readonly wanted: Wanted;
  readonly awaited: readonly Awaited[];
  readonly options: SubmitOptions;
}

const MOST_TRANSMISSIONS = 999;

export async function plan(context: Context, name: string, rows: Rows, options: SubmitOptions): Promise<Plan> {
  const { config, now } = context;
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
  if (input.text && (mode === "T") !== source.testRegion) {
    throw new UsageError(
      `An ${input.dtc.name} carries no mode, so a test must go by a source with \`testRegion: true\`, and production by one without.`,
    );
  }
  const checked = await build(input, rows, choices, { calendar, page: destination.pageFor(input) });
  const { built, settings, digests } = checked;
  const wanted: Wanted = {
    function: input.dtc.name,
    source: source.name,
    region: regionOf(source),
    mode,
    day,
    signon: settings.signon ?? null,
    transmissionId: isTransmission(input) ? (options.transmissionId ?? null) : null,
    file: rows.name,
    records: built.totals.count,
    amount: built.totals.amount,
    encoding: built.page.name,
    rowsDigest: digests[0],
    recordsDigest: digests[1],
    waived: JSON.stringify(checked.waived),
  };
  // What could not be sent is not queued.
  piecesOf(config, destination, built, wanted);
  return { checked, source, route: destination.route, wanted, awaited: awaitedOf(wanted, built.records), options };
}

export interface Admission {
  readonly unfinished: Submission | undefined;
  readonly transmissionId: number | null;
  /** It has been logged. */
  readonly warning?: string | undefined;
}

/** Throws unless the outbox can take the input now. */
export async function admit(
  context: Context,
  sql: Sql,
  { checked, source, wanted, awaited, options }: Plan,
): Promise<Admission> {
  const { config, log, now } = context;
  const { input } = checked.built;
  const { unfinished, refusal, warning } = await findEarlier(sql, wanted, awaited, checked.built, now());
  if (refusal && !options.again) throw refusal;
  const opening = options.ignoreHours ? undefined : closedUntil(context, input, destinationOf(config, source));
  if (opening)
    throw new NotNowError(
      `${input.dtc.name} is closed. It next opens on ${opening.replace(" ", " at ")}, New York time. Nothing is queued.`,
    );
  if (warning) log.warn(warning);
  if (unfinished) return { unfinished, transmissionId: unfinished.transmissionId };
  return { unfinished, warning, transmissionId: isTransmission(input) ? await allot(sql, wanted, now()) : null };
}

/** An id counts as used whatever became of its submission, and so does one that DTC has answered though we have none. */
async function allot(
  sql: Sql,
  { function: name, signon, day, region, transmissionId: asked }: Wanted,
  now: Date,
): Promise<number> {
  const ours = new Set((await transmissionsOf(sql, signon!, day)).map(({ transmissionId }) => transmissionId));
  const unmatched = await unmatchedSince(sql, name, recentSince(now));
  const answered = new Set(unmatched.filter((each) => each.region === region).map(({ key }) => key));
  const isUsed = (id: number): boolean => ours.has(id) || answered.has(transmissionKey(signon!, day, id));
  if (asked !== null && isUsed(asked))
    throw new UsageError(`Signon ${signon} has used transmission id ${asked} today. Leave --transmission-id out.`);
  for (let id = asked ?? 1; id <= MOST_TRANSMISSIONS; id++) if (!isUsed(id)) return id;
  throw new NotNowError(`Signon ${signon} has used all ${MOST_TRANSMISSIONS} transmission ids of ${day}.`);
}
