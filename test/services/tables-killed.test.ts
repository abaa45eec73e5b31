import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { lagOf } from "../../src/recovery/cursors.js";
import { start } from "../support/command.js";
import { sample } from "../support/dtc-files.js";
import { message } from "../support/mdh.js";
import { scratch } from "../support/scratch.js";
import { newDatabase, psql, until } from "../support/servers.js";
import { consumerAt, warehouse } from "../support/warehouse.js";

const FILES = [sample("ELISMD", { count: 3000 }), sample("OCMOPA", { count: 0 }), sample("PARTPO")];
const TABLES = ["elismd_security", "partpo_security", "partpo_premium", "dtclink_unknown", "dtclink_files"];
/** The rows of those tables after each whole file, and after the messages. */
const WHOLE = ["0,0,0,0,0", "3000,0,0,0,1", "3000,0,0,2,1", "3000,0,0,2,2", "3000,6,6,2,3"];

it.each([
  ["each commit to the journal", "kill-at.cjs", 6],
  ["each write to the target", "kill-at-sql.cjs", 15],
])(
  "writes each record once and each file whole, when killed at %s in turn",
  async (_, hook, least) => {
    const url = await newDatabase(process.env.TEST_POSTGRES);
    const NODE_OPTIONS = `--require ${fileURLToPath(new URL(`../support/${hook}`, import.meta.url))}`;
    let point = 1;
    for (let isKilled = true; isKilled; point++) {
      const schema = `at_${point}`;
      const config = { state: "state", consumers: [consumerAt(url, { schema })] };
      const cwd = scratch({ "dtclink.yaml": JSON.stringify(config), file: FILES[2] });
      const { database, ingest, receive, deliver } = await warehouse({ url, config, folder: cwd });
      await ingest(FILES[0]);
      await receive([message(1), message(2)]);
      await ingest(FILES[1]);
      /** A row that is written again gets a new `xmin`. */
      const versions = () =>
        Promise.all(
          TABLES.map((table) =>
            psql(url, `SELECT xmin::text, ctid::text FROM ${schema}.${table} ORDER BY ctid`).catch((error) =>
              error.code === "42P01" ? [] : Promise.reject(error),
            ),
          ),
        );

      const { signal, status, stderr } = await start(["ingest", "file"], {
        cwd,
        env: { NODE_OPTIONS, KILL_AT: String(point) },
      }).ended;
      expect(signal ?? status, stderr).toBeOneOf(["SIGKILL", 0]);
      isKilled = signal !== null;
      const busy = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'dtclink'";
      await until("the server to finish", async () => (await psql(url, busy)).length === 0);
      const left = await versions();
      expect(String(left.map(({ length }) => length))).toBeOneOf(WHOLE);

      await ingest(FILES[2]);
      await deliver();
      const all = await versions();
      expect([String(all.map(({ length }) => length)), await lagOf(database, "tables")]).toEqual([WHOLE.at(-1), 0]);
      expect(all.map((rows, index) => rows.slice(0, left[index].length))).toEqual(left);
    }
    expect(point).toBeGreaterThan(least);
  },
  900_000,
);
