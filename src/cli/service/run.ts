import { once } from "node:events";
import { Backoff, pause } from "../../backoff.js";
import { loadConfig, warningsOf } from "../../config/load.js";
import { UnavailableError } from "../../errors.js";
import { OutageWatch } from "../../service/notify/outage.js";
import { startRunning } from "../../service/runner.js";
import type { JournalFlags } from "../flags.js";
import { stopSignal } from "../signals.js";
import { logFor, withJournal } from "../with-journal.js";

export async function run(given: JournalFlags): Promise<void> {
  const flags = { ...given, logFormat: given.logFormat ?? "json" };
  const signal = stopSignal();
  // The service watches the journal once it has started, and this until then.
  const ending = new AbortController();
  const outage = new OutageWatch(loadConfig(flags.config).notify, logFor(flags), ending.signal);
  await serve(flags, signal, outage).finally(() => ending.abort());
}

async function serve(flags: JournalFlags, signal: AbortSignal, outage: OutageWatch): Promise<void> {
  for (const backoff = new Backoff(500, 10_000); !signal.aborted; await pause(backoff.next(), signal)) {
    try {
      return await withJournal(flags, async (context) => {
        for (const line of warningsOf(context.config)) context.log.warn(line);
        const running = await startRunning(context);
        outage.note(true);
        const { url } = running;
        context.log.info(url ? `dtclink is running. Its page is at ${url}` : "dtclink is running.", { url });
        if (!signal.aborted) await once(signal, "abort");
        await running.stop();
        context.log.info("dtclink has stopped.");
      });
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      outage.note(false);
      logFor(flags).warn(`${error.message} Waiting to start.`);
    }
  }
}
