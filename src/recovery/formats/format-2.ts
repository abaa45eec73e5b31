/** Format 2: regions, accounts and loads in identity; checksums; every MDH destination; the outbox's answers. */
import type { Dialect } from "../database.js";
import { isSqlite } from "../database.js";
import { outboxFormat2 } from "../outbox/format-2.js";
import { UNPLACED } from "../placing.js";
import { addChecksums } from "./format-2/checksums.js";
import { identifyFiles } from "./format-2/files.js";
import type { Step } from "./step.js";

const WITH_REGION = ["entries", "files", "gaps", "held", "quarantine"];
const WITH_SOURCE = ["entries", "gaps", "held", "quarantine", "positions", "submissions"];
const WITH_CHECKSUM = ["chunks", "entries", "files", "messages", "held", "identities", "layouts", "quarantine"];

function statements(dialect: Dialect): string[] {
  const { integer, serial, clustered } = dialect;
  return [
    ...outboxFormat2(dialect),
    ...WITH_REGION.map((table) => `ALTER TABLE ${table} ADD COLUMN region TEXT NOT NULL DEFAULT 'production'`),
    ...[...WITH_CHECKSUM, "submissions"].map((table) => `ALTER TABLE ${table} ADD COLUMN checksum ${integer}`),
    // `function` names the layout that decodes a file, and this what the file is.
    `ALTER TABLE files ADD COLUMN dtc_function TEXT NOT NULL DEFAULT ''`,
    `DROP INDEX files_identity`,
    `CREATE INDEX files_identity ON files (dtc_function, digest)`,
    // Tells when the clock has been put back since `retry_at` was set.
    `ALTER TABLE health ADD COLUMN noted_at TEXT`,
    `ALTER TABLE positions RENAME TO old_positions`,
    `CREATE TABLE positions (
       source TEXT NOT NULL, region TEXT NOT NULL, control TEXT NOT NULL, queue TEXT NOT NULL, highest ${integer} NOT NULL,
       checksum ${integer} NOT NULL, PRIMARY KEY (source, region, control, queue)) ${clustered}`,
    `INSERT INTO positions SELECT source, 'production', control, queue, highest, 0 FROM old_positions`,
    `DROP TABLE old_positions`,
    // Made anew, since SQLite cannot add a column that an older dtclink's INSERT must fail for lack of.
    `ALTER TABLE cursors RENAME TO old_cursors`,
    `CREATE TABLE cursors (
       consumer TEXT PRIMARY KEY, entry ${integer} NOT NULL, record ${integer} NOT NULL, memo TEXT, checksum ${integer} NOT NULL)`,
    // In format 2 an entry's end counts as one more record, which a cursor after its last record has passed.
    `INSERT INTO cursors SELECT consumer, entry, CASE WHEN record = record_count THEN record + 1 ELSE record END, memo, 0
     FROM old_cursors LEFT JOIN entries ON position = entry`,
    `DROP TABLE old_cursors`,
    `CREATE TABLE queues (
       source TEXT NOT NULL, region TEXT NOT NULL, queue TEXT NOT NULL, PRIMARY KEY (source, region, queue)) ${clustered}`,
    `INSERT INTO queues SELECT DISTINCT source, region, queue FROM positions`,
    `ALTER TABLE arrivals RENAME TO old_arrivals`,
    `CREATE TABLE arrivals (
       creation_date TEXT NOT NULL, function TEXT NOT NULL, region TEXT NOT NULL, signon TEXT NOT NULL,
       load_time TEXT NOT NULL, loaded TEXT NOT NULL, entry ${integer} NOT NULL, received_at TEXT NOT NULL,
       PRIMARY KEY (creation_date, function, region, signon, load_time, loaded, entry)) ${clustered}`,
    // What a source remembers of the files that it can see: those that it waits for, and those just fetched.
    `CREATE TABLE notes (topic TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (topic, name))`,
    `INSERT INTO notes SELECT '${UNPLACED}', source, 'true'
     FROM (${WITH_SOURCE.map((table) => `SELECT source FROM ${table}`).join(" UNION ")}) AS sources`,
    `CREATE TABLE audit (
       id ${serial}, done_at TEXT NOT NULL, done_by TEXT NOT NULL, sudo_by TEXT, host TEXT NOT NULL,
       act TEXT NOT NULL, subject TEXT NOT NULL, details TEXT NOT NULL, reason TEXT, checksum ${integer} NOT NULL)`,
    `CREATE TABLE damage (
       id ${serial}, kind TEXT NOT NULL, key TEXT NOT NULL, accepted ${integer} NOT NULL, UNIQUE (kind, key))`,
  ];
}

export const format2: Step = async (sql, dialect, sources) => {
  for (const statement of statements(dialect)) await sql.query(statement);
  const spoilt = await identifyFiles(sql, sources);
  await sql.query("DROP TABLE old_arrivals");
  await addChecksums(sql, spoilt);
  // A node that still runs the older dtclink must fail to write. SQLite sees to that by counting an INSERT's values.
  if (!isSqlite(dialect))
    for (const table of WITH_CHECKSUM) await sql.query(`ALTER TABLE ${table} ALTER COLUMN checksum SET NOT NULL`);
};
