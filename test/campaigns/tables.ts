/** The campaign's judges of the consumers that write rows: PostgreSQL, Parquet and CSV. */
import { dirname, join } from "node:path";
import { filesIn, idOf, receiptsIn, rowsAt } from "../support/lake.js";
import { psql } from "../support/servers.js";
import { expectRows } from "../support/warehouse.js";
import { differences } from "./traffic.js";

/** A primary key would hide a row that is written twice. So each new table gets a trigger, which notes every write. */
export function watchWrites(url: string) {
  return psql(
    url,
    `CREATE SCHEMA watch;
     CREATE TABLE watch.writes (record_id text, file_id text, transaction bigint);
     CREATE FUNCTION watch.note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
       INSERT INTO watch.writes VALUES (to_jsonb(NEW) ->> 'record_id', to_jsonb(NEW) ->> 'file_id', txid_current());
       RETURN NULL;
     END $$;
     CREATE FUNCTION watch.attach() RETURNS event_trigger LANGUAGE plpgsql AS $$ DECLARE made text; BEGIN
       FOR made IN SELECT object_identity FROM pg_event_trigger_ddl_commands() WHERE object_type = 'table' AND schema_name = 'public' LOOP
         EXECUTE format('CREATE TRIGGER note AFTER INSERT OR UPDATE ON %s FOR EACH ROW EXECUTE FUNCTION watch.note()', made);
       END LOOP;
     END $$;
     CREATE EVENT TRIGGER attach ON ddl_command_end WHEN TAG IN ('CREATE TABLE') EXECUTE FUNCTION watch.attach()`,
  );
}

const filesOf = (records) => [
  ...new Set(records.flatMap(({ id, source }) => (source.file ? [id.replace(/-\d+$/, "")] : []))),
];

/** `records` are what the JSON Lines consumer got. */
export async function judgeTables(url: string, records) {
  const places = new Map(records.map(({ id }, place) => [id, place]));
  const writes = await psql(url, "SELECT record_id, transaction FROM watch.writes WHERE record_id IS NOT NULL");
  writes.sort((a, b) => a.transaction - b.transaction || places.get(a.record_id) - places.get(b.record_id));
  const files = await psql(
    url,
    `SELECT file_id, count(DISTINCT transaction) AS commits, count(*) FILTER (WHERE record_id IS NULL) AS listed
     FROM watch.writes WHERE file_id IS NOT NULL GROUP BY file_id ORDER BY min(transaction)`,
  );
  const whole = files.filter(({ commits, listed }) => commits === "1" && listed === "1").map((each) => each.file_id);
  const findings = [
    ...differences(
      "PostgreSQL's rows",
      [...places.keys()],
      writes.map((each) => each.record_id),
    ),
    ...differences("PostgreSQL's files, each in one commit", filesOf(records), whole),
  ];
  try {
    expectRows(url, records);
  } catch (error) {
    findings.push(`PostgreSQL's values: ${error.message}`);
  }
  return findings;
}

/** Each partition must have each region's records in order, and each of DTC's files must have one receipt. */
export async function judgeLake(root: string, kind: string, records) {
  const ids = records.map(({ id }) => id);
  const partitions = new Map();
  for (const folder of new Set(filesIn(root, `.${kind}`).map(dirname))) {
    const found = (await rowsAt(join(root, folder, `*.${kind}`))).map(idOf);
    for (const isTest of [false, true])
      partitions.set(
        `${folder}, test: ${isTest}`,
        found.filter((id) => id.startsWith("test-") === isTest),
      );
  }
  const receipts = receiptsIn(root).map(({ id }) => id);
  return [
    ...differences(`${kind} rows`, ids.toSorted(), [...partitions.values()].flat().sort()),
    ...[...partitions].flatMap(([folder, found]) => {
      const held = new Set(found);
      return differences(
        `${kind} in ${folder}`,
        ids.filter((id) => held.has(id)),
        found,
      );
    }),
    ...differences(`${kind} receipts`, filesOf(records).sort(), receipts.sort()),
  ];
}
