/** Intake on PostgreSQL against SQLite, and its consumer against psql. It starts Debian's PostgreSQL, with its default settings, on this machine. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanUp } from "../test/support/scratch.js";
import { newDatabase, postgres as startServer, program, psql } from "../test/support/servers.js";
import type { Measure } from "./harness.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";

const RECORDS = process.env.RECORDS ?? "660000";

/** Each contender gets the same rows, and an empty table with the same indexes. */
async function consumer(url: string, name: string, table: string): Promise<void> {
  const env = { TABLES_URL: url };
  const run = (consumers: object[], ...args: string[]): Promise<Measure> => {
    writeFileSync(join(folder, "tables.yaml"), JSON.stringify({ consumers }));
    return timed({ command: dtclink("--config", "tables.yaml", "--quiet", ...args), env });
  };
  const deliver = (): Promise<Measure> =>
    run([{ name: "tables", kind: "postgres", url: { env: "TABLES_URL" } }], "replay", "--from", "start");
  const copy = (way: string): Promise<Measure> =>
    timed({ command: [program("psql", "postgresql"), "-Xq", "-c", `\\copy ${table} ${way} rows.tsv`, url] });
  const afresh = (work: () => Promise<Measure>) => async (): Promise<Measure> => {
    await psql(url, `TRUNCATE ${table}, dtclink_files, dtclink_positions; CHECKPOINT`);
    const measure = await work();
    const [{ count }] = await psql(url, `SELECT count(*) FROM ${table}`);
    if (count !== RECORDS) throw new Error(`${table} has ${count} rows, not ${RECORDS}.`);
    return measure;
  };
  remove("state");
  await timed({ command: dtclink("simulate", name, "--records", RECORDS, "-o", "tables.dat") });
  await run([], "ingest", "tables.dat");
  await deliver();
  await copy("to");
  const times = await race({ copy: afresh(() => copy("from")), consumer: afresh(deliver), replay: deliver });
  report(`the postgres consumer, ${name}`, times.consumer, "psql's \\copy", times.copy, 2);
  report("  a replay over the same rows", times.replay, "psql's \\copy", times.copy);
  await psql(url, `DROP TABLE ${table}`);
  remove("tables.dat", "rows.tsv");
}

export async function postgres(): Promise<void> {
  await timed({ command: dtclink("simulate", "ELISMD", "--records", RECORDS, "-o", "intake.dat") });
  const ingest = async (state: string, consumers: object[] | undefined): Promise<Measure> => {
    remove("state", "out");
    writeFileSync(join(folder, "intake.yaml"), JSON.stringify({ state, consumers }));
    return timed({ command: dtclink("--config", "intake.yaml", "--quiet", "ingest", "intake.dat") });
  };
  try {
    const { url } = await startServer();
    await consumer(await newDatabase(url), "ELISMD", "elismd_security");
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
