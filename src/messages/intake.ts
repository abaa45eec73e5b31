/** One source's messages into the journal, with what cannot be read going to quarantine in the same commit. */
import type { Log } from "../log.js";
import type { Database } from "../recovery/database.js";
import { describeRepair } from "../recovery/integrity/damage.js";
import type { Arrival, Flow } from "../recovery/messages/admit.js";
import { admitMessages } from "../recovery/messages/admit.js";
import type { Gap } from "../recovery/messages/gaps.js";
import { releaseHeld } from "../recovery/messages/held.js";
import { onTheWire } from "../recovery/messages/laps.js";
import type { Quarantined } from "../recovery/quarantine.js";
import { quarantineOnce } from "../recovery/quarantine.js";
import type { Region } from "../recovery/region.js";
import { inRegion } from "../recovery/region.js";

export interface Unreadable extends Pick<Quarantined, "kind" | "name" | "reason" | "details"> {
  readonly bytes: Buffer;
}

/** As DTC writes it. */
export function sixDigits(sequence: number): string {
  return String(onTheWire(sequence)).padStart(6, "0");
}

export function describeGap({ control, queue, first, last }: Gap): string {
  const [from, to] = [first, last].map(sixDigits);
  return `${from === to ? from : `${from} to ${to}`} of ${queue} under control number ${control}`;
}

export class MessageIntake {
  stored = 0;
  repeats = 0;
  /** Items put in quarantine because the data was at fault. */
  quarantined = 0;
  /** The ids of the gaps that it has noticed. */
  readonly gaps = new Set<number>();
  /** Called after each commit. */
  onCommit: (() => void) | undefined;

  constructor(
    readonly database: Database,
    readonly source: string,
    readonly log: Log,
    readonly now: () => Date,
    readonly region: Region = "production",
  ) {}

  /** Once this returns, everything given is on disk and the other side may be told so. */
  async commit(flow: Flow, arrivals: readonly Arrival[], unreadable: readonly Unreadable[] = []): Promise<void> {
    const { source, region, log } = this;
    const receivedAt = this.now().toISOString();
    const { admitted, kept } = await this.database.transaction(async (sql) => {
      const admitted = await admitMessages(sql, { source, region, receivedAt, flow }, arrivals);
      const kept: [number, Unreadable][] = [];
      for (const item of [...unreadable, ...admitted.conflicts.map((each) => conflictOf(each, region))]) {
        const id = await quarantineOnce(sql, { ...item, source, region, receivedAt }, item.bytes);
        if (id !== undefined) kept.push([id, item]);
      }
      return { admitted, kept };
    });
    this.stored += admitted.stored;
    this.repeats += admitted.repeats;
    for (const [id, { kind, reason }] of kept) {
      if (kind !== "notice") this.quarantined++;
      log[kind === "notice" ? "warn" : "error"](`${source}: ${reason} It is in quarantine as item ${id}.`, {
        source,
        quarantine: id,
        alarm: kind,
      });
    }
    for (const gap of admitted.gaps) {
      this.gaps.add(gap.id);
      log.warn(`${source}: there is a gap in the numbers: ${describeGap(gap)}.`, { source, gap: gap.id, alarm: "gap" });
    }
    for (const damaged of admitted.repaired) log.info(`${source}: ${describeRepair(damaged)}`, { source });
    this.onCommit?.();
    if (admitted.mayRelease) await this.release();
  }

  release(): Promise<void> {
    return releaseHeld(this.database, this.onCommit);
  }
}

function conflictOf({ envelope, encoding, bytes }: Arrival, region: Region): Unreadable {
  const reason = `Message ${inRegion(region, envelope.id)} has come again with other data. The first version stands; ask DTC which is right. \`dtclink quarantine release\` delivers this one too.`;
  return { kind: "conflict", name: envelope.id, reason, details: { ...envelope, encoding }, bytes };
}
