import { loadConfig } from "../../config/load.js";
import { UsageError } from "../../errors.js";
import type { Range } from "../../mdh/assumptions.js";
import { deliveryFromHere } from "../../service/consumers/problems.js";
import { isParked } from "../../service/health/parked.js";
import type { PickedUp } from "../../service/intake/sources.js";
import { findSource, pickUp, sourceWorker, withSource } from "../../service/intake/sources.js";
import { announce } from "../../service/journal/audit.js";
import type { JournalFlags } from "../flags.js";
import { printJsonLines } from "../output.js";
import { stopSignal } from "../signals.js";
import { progress, say } from "../terminal.js";
import { failOnProblems, withJournal } from "../with-journal.js";

interface Flags extends JournalFlags {
  readonly from?: string;
  readonly count?: number;
  readonly restart?: boolean;
  readonly trace?: boolean;
}

function rangeOf({ from, count }: Flags): Range | undefined {
  if (from === undefined && count === undefined) return undefined;
  const [, controlNumber, first] = /^(\d{7}[0-9A-Z]):(\d{1,6})$/.exec(from ?? "") ?? [];
  if (controlNumber && Number(first) > 0) return { controlNumber, first: Number(first), count: count ?? 0 };
  throw new UsageError("Give --from as a control number and a sequence number, like 20263521:000120.");
}

export function pickup(name: string, flags: Flags): Promise<void> {
  const range = rangeOf(flags);
  const source = findSource(loadConfig(flags.config), name);
  if (source.kind !== "mdh" && (range || flags.restart))
    throw new UsageError("--from and --restart are for an mdh source.");
  return withJournal(flags, async (context) => {
    const deliver = await deliveryFromHere(context, source.name);
    const shown = progress(name, "records");
    const options = {
      range,
      restart: flags.restart,
      trace: flags.trace ? say : undefined,
      signal: stopSignal(),
      onStored: (records: number): void => shown.update(records, 0),
    };
    const work = async (): Promise<PickedUp> => {
      const { from, count, restart, reason } = flags;
      const parked = (await isParked(context.journal.database, sourceWorker(source))) || undefined;
      // A plain pickup is routine, and may be run every minute.
      if (range || restart || parked || reason)
        await announce(context, {
          act: "pickup",
          subject: `source ${name}`,
          details: { from, count, restart, parked },
        });
      return pickUp(context, source, options);
    };
    const [outcome] = await Promise.allSettled([withSource(context, source, work)]);
    shown.finish();
    if (outcome.status === "fulfilled") {
      const { records, repeats, quarantined, gaps } = outcome.value;
      context.log.info(`${name}: ${records} new records, and ${repeats} that were held already.`, outcome.value);
      if (quarantined + gaps > 0) process.exitCode = 1;
      if (flags.json) await printJsonLines([outcome.value]);
    }
    // What came before a failure is safe in the journal, and is delivered all the same.
    failOnProblems(await deliver());
    if (outcome.status === "rejected") throw outcome.reason;
  });
}
