/** File intake on PostgreSQL against SQLite. It starts Debian's PostgreSQL, with its default settings, on this machine. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanUp } from "../test/support/scratch.js";
import { newDatabase, postgres as startServer, psql } from "../test/support/servers.js";
import type { Measure } from "./harness.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";

export async function postgres(): Promise<void> {
  await timed({ command: dtclink("simulate", "ELISMD", "--records", "660000", "-o", "intake.dat") });
  const ingest = async (state: string, consumers: object[] | undefined): Promise<Measure> => {
    remove("state", "out");
    writeFileSync(join(folder, "intake.yaml"), JSON.stringify({ state, consumers }));
    return timed({ command: dtclink("--config", "intake.yaml", "--quiet", "ingest", "intake.dat") });
  };
  try {
    const { url } = await startServer();
    for (const [work, consumers] of [
      ["intake on PostgreSQL", []],
      ["intake and delivery on PostgreSQL", undefined],
    ] as [string, object[] | undefined][]) {
      const times = await race({
        sqlite: () => ingest("state", consumers),
        postgres: async () => {
          const state = await newDatabase(url);
          return ingest(state, consumers).finally(() =>
            psql(url, `DROP DATABASE ${state.split("/").at(-1)} WITH (FORCE)`),
          );
        },
      });
      report(work, times.postgres, "SQLite", times.sqlite, 2);
    }
  } finally {
    await cleanUp();
    remove("state", "out", "intake.dat");
  }
}
