import { loadConfig } from "../../config/load.js";
import { UnavailableError, UsageError } from "../../errors.js";
import { didYouMean } from "../../nearest.js";
import { testNotice } from "../../service/notify/compose.js";
import { notifierFor } from "../../service/notify/kinds.js";
import type { JournalFlags } from "../flags.js";
import { report, tryAll } from "./tries.js";

/** It needs no journal, and changes nothing in one. */
export async function test(name: string | undefined, flags: JournalFlags): Promise<void> {
  const { notify } = loadConfig(flags.config);
  if (notify.length === 0) throw new UsageError("The config has no `notify`, so nobody is told of an alarm.");
  const chosen = notify.filter((each) => name === undefined || each.name === name);
  const names = notify.map((each) => each.name);
  if (chosen.length === 0)
    throw new UsageError(
      `There is no notifier named "${name}".${didYouMean(name!, names)} There are: ${names.join(", ")}.`,
    );
  const tries = chosen.map((config) => ({
    name: config.name,
    async run(): Promise<string> {
      const shortfall = await (await notifierFor(config)).send(testNotice(new Date()));
      if (shortfall) throw new UnavailableError(shortfall);
      return `the ${config.kind === "email" ? "mail server" : config.kind} took the test message`;
    },
  }));
  await report(await tryAll(tries), flags);
}
