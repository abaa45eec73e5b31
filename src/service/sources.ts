/** Draining one configured source into the journal. */
import { UnavailableError, UsageError } from "../errors.js";
import type { Range } from "../mdh/assumptions.js";
import { MessageIntake, describeGap } from "../messages/intake.js";
import { openGaps } from "../recovery/gaps.js";
import type { Config, SourceConfig } from "./config-schema.js";
import type { Context } from "./context.js";

export interface PickupOptions {
  readonly range?: Range | undefined;
  readonly restart?: boolean | undefined;
  readonly trace?: ((line: string) => void) | undefined;
  /** A queue is read until the signal fires. This is called each time that it is found empty. */
  readonly follow?: (() => void) | undefined;
  /** Asks for a stop at the next safe point. */
  readonly signal?: AbortSignal | undefined;
  /** Called after each commit, with the records stored so far. */
  readonly onStored?: (records: number) => void;
}

export interface PickedUp {
  readonly source: string;
  readonly records: number;
  /** Records that the journal held already. */
  readonly repeats: number;
  readonly quarantined: number;
  /** Gaps that this pickup noticed and could not fill. */
  readonly gaps: number;
}

export function findSource({ sources }: Config, name: string): SourceConfig {
  const source = sources.find((each) => each.name === name);
  if (source) return source;
  throw new UsageError(
    `The config has no source named "${name}". It has: ${sources.map((each) => each.name).join(", ") || "none"}.`,
  );
}

/** Only one process at a time may work a source. */
export async function withSource<T>({ journal }: Context, name: string, work: () => Promise<T>): Promise<T> {
  const lock = await journal.database.tryLock(`source ${name}`);
  if (!lock) throw new UnavailableError(`Another dtclink is working on ${name}. Try again when it has finished.`);
  try {
    return await work();
  } finally {
    await lock.release();
  }
}

/** The caller must hold the source. */
export async function pickUp(context: Context, source: SourceConfig, options: PickupOptions): Promise<PickedUp> {
  const { journal, log, now } = context;
  const intake = new MessageIntake(journal.database, source.name, log, now);
  intake.onCommit = (): void => options.onStored?.(intake.stored);
  if (source.kind === "mdh") await (await import("./mdh-source.js")).pickUpMdh(source, intake, options);
  else await (await import("./mq-source.js")).pickUpMq(source, intake, options);
  const gaps = (await openGaps(journal.database)).filter(({ id }) => intake.gaps.has(id));
  for (const gap of gaps) {
    log.error(`${source.name}: still missing: ${describeGap(gap)}. It stays in \`dtclink status\` as gap ${gap.id}.`, {
      source: source.name,
      gap: gap.id,
      alarm: "gap",
    });
  }
  return {
    source: source.name,
    records: intake.stored,
    repeats: intake.repeats,
    quarantined: intake.quarantined,
    gaps: gaps.length,
  };
}
