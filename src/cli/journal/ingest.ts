import { existsSync } from "node:fs";
import { loadConfig } from "../../config/load.js";
import { stateOf } from "../../config/state.js";
import { UsageError } from "../../errors.js";
import { InputFile } from "../../reader/input.js";
import { hasJournal } from "../../recovery/journal.js";
import { deliveryFromHere } from "../../service/consumers/problems.js";
import type { IngestOptions, Ingested } from "../../service/intake/files.js";
import { BY_HAND, ingestPath, ingestStream } from "../../service/intake/ingest-path.js";
import type { JournalFlags } from "../flags.js";
import { printJsonLines } from "../output.js";
import { STANDARD_INPUT } from "../read-argument.js";
import type { ReadFlags } from "../read-flags.js";
import { readOptionsWithLayout } from "../read-flags.js";
import { progress } from "../terminal.js";
import { failOnProblems, withJournal } from "../with-journal.js";

export type IngestFlags = ReadFlags & JournalFlags & Pick<IngestOptions, "creationDate" | "region" | "signon">;

export async function ingestOptions(flags: IngestFlags): Promise<IngestOptions> {
  return {
    ...(await readOptionsWithLayout(flags)),
    ...(flags.creationDate !== undefined && { creationDate: flags.creationDate }),
    ...(flags.region !== undefined && { region: flags.region }),
    ...(flags.signon !== undefined && { signon: flags.signon }),
  };
}

export async function ingest(paths: string[], flags: IngestFlags): Promise<void> {
  const options = await ingestOptions(flags);
  // In the wrong folder the first file is seldom there, and an empty journal would later pass for a quiet one.
  // Opening the file gives the reason.
  const [first = "-"] = paths;
  if (first !== "-" && !existsSync(first) && !(await hasJournal(stateOf(loadConfig(flags.config)))))
    await (await InputFile.open(first)).close();
  return withJournal(flags, async (context) => {
    const deliver = await deliveryFromHere(context, BY_HAND);
    const results: (Ingested & { file: string })[] = [];
    let misuse: UsageError | undefined;
    for (const file of paths) {
      const shown = progress(file);
      try {
        const result = await (file === "-"
          ? ingestStream(context, { source: BY_HAND, name: STANDARD_INPUT }, process.stdin, options)
          : ingestPath(context, file, options, shown.update));
        results.push({ file, ...result });
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        // What came before it is still delivered. What comes after waits, so that the order of the files is kept.
        misuse = error;
        break;
      } finally {
        shown.finish();
      }
    }
    const shown = progress("Delivering", "records");
    failOnProblems(await deliver(shown.update).finally(() => shown.finish()));
    if (results.some(({ quarantined }) => quarantined)) process.exitCode = 1;
    if (flags.json) await printJsonLines(results);
    if (misuse) throw misuse;
  });
}
