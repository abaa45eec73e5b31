/** The service as a program sees it. */
import type { Layout } from "../codec/layout.js";
import { loadConfig, parseConfig } from "./config.js";
import type { ConfigInput } from "./config-schema.js";
import { deliverAll } from "./consumers.js";
import { openContext } from "./context.js";
import type { IngestOptions, Ingested } from "./file-intake.js";
import { ingestPath } from "./ingest-path.js";
import type { Log } from "../log.js";
import { createLog } from "./log.js";

export interface ServiceOptions {
  /** The path of a config file, or the config itself. Without it, as for the command. */
  readonly config?: string | ConfigInput;
  /** Layouts of your own, used for the functions that they name. */
  readonly layouts?: readonly Layout[];
  /** Without one, warnings and errors go to standard error as JSON. */
  readonly log?: Log;
}

export interface Service {
  /** Takes a file into the journal, or into quarantine, and brings the consumers up to date. */
  ingest(path: string, options?: IngestOptions): Promise<Ingested>;
  close(): Promise<void>;
}

export async function openService({ config, layouts, log }: ServiceOptions): Promise<Service> {
  const context = await openContext(
    typeof config === "object" ? parseConfig(config, process.cwd(), "config") : loadConfig(config),
    log ?? createLog({ format: "json", level: "warn", write: (line) => process.stderr.write(`${line}\n`) }),
    layouts,
  );
  return {
    async ingest(path, options = {}): Promise<Ingested> {
      const result = await ingestPath(context, path, options);
      await deliverAll(context);
      return result;
    },
    close: () => context.journal.database.close(),
  };
}
