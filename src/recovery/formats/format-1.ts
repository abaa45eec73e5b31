import { randomBytes } from "node:crypto";
import type { Dialect } from "../database.js";
import type { Step } from "./step.js";

function statements({ bytes, integer, serial, clustered }: Dialect): string[] {
  return [
    `CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)`,
    // Bytes. A content is staged a few chunks at a time, and counts only once it is sealed.
    `CREATE TABLE contents (id ${serial}, sealed ${integer} NOT NULL)`,
    `CREATE INDEX contents_staged ON contents (id) WHERE sealed = 0`,
    `CREATE TABLE chunks (
         content ${integer} NOT NULL, first_record ${integer} NOT NULL, ends ${bytes} NOT NULL, bytes ${bytes} NOT NULL,
         PRIMARY KEY (content, first_record))`,
    // What consumers are given, in order. Each entry is a file or a run of messages. `total` counts records up to its end.
    `CREATE TABLE entries (
         position ${integer} PRIMARY KEY, source TEXT NOT NULL, received_at TEXT NOT NULL, encoding TEXT NOT NULL,
         record_count ${integer} NOT NULL, total ${integer} NOT NULL)`,
    `CREATE TABLE files (
         entry ${integer} PRIMARY KEY, id TEXT NOT NULL, function TEXT NOT NULL, creation_date TEXT, digest TEXT NOT NULL,
         name TEXT NOT NULL, framing TEXT NOT NULL, header ${bytes}, content ${integer} NOT NULL, admitted_at TEXT NOT NULL)`,
    `CREATE INDEX files_identity ON files (function, digest)`,
    `CREATE TABLE messages (
         entry ${integer} PRIMARY KEY, envelopes TEXT NOT NULL, ends ${bytes} NOT NULL, bytes ${bytes} NOT NULL)`,
    // A row is a run of sequence numbers, with a digest of each message's data.
    `CREATE TABLE identities (
         stream TEXT NOT NULL, last ${integer} NOT NULL, first ${integer} NOT NULL, digests ${bytes} NOT NULL,
         received_at TEXT NOT NULL, PRIMARY KEY (stream, last)) ${clustered}`,
    `CREATE TABLE positions (
         source TEXT NOT NULL, control TEXT NOT NULL, queue TEXT NOT NULL, highest ${integer} NOT NULL,
         PRIMARY KEY (source, control, queue)) ${clustered}`,
    `CREATE TABLE gaps (
         id ${serial}, source TEXT NOT NULL, control TEXT NOT NULL, queue TEXT NOT NULL, first ${integer} NOT NULL,
         last ${integer} NOT NULL, noticed_at TEXT NOT NULL, asks ${integer} NOT NULL, closed_at TEXT, outcome TEXT)`,
    `CREATE INDEX gaps_open ON gaps (control, queue) WHERE closed_at IS NULL`,
    // Messages that came after a gap, waiting until it has been asked for.
    `CREATE TABLE held (
         source TEXT NOT NULL, turn ${integer} NOT NULL, sequence ${integer} NOT NULL, stream TEXT NOT NULL,
         received_at TEXT NOT NULL, encoding TEXT NOT NULL, envelope TEXT NOT NULL, bytes ${bytes} NOT NULL,
         PRIMARY KEY (source, turn, sequence))`,
    `CREATE INDEX held_stream ON held (stream, sequence)`,
    `CREATE TABLE layouts (name TEXT PRIMARY KEY, definition TEXT NOT NULL)`,
    `CREATE TABLE cursors (
         consumer TEXT PRIMARY KEY, entry ${integer} NOT NULL, record ${integer} NOT NULL, memo TEXT)`,
    `CREATE TABLE quarantine (
         id ${serial}, kind TEXT NOT NULL, source TEXT NOT NULL, name TEXT NOT NULL, reason TEXT NOT NULL,
         details TEXT NOT NULL, received_at TEXT NOT NULL, size ${integer} NOT NULL, sha256 TEXT NOT NULL,
         content ${integer} NOT NULL, closed_at TEXT, outcome TEXT)`,
    `CREATE INDEX quarantine_bytes ON quarantine (sha256)`,
    `CREATE TABLE arrivals (
         creation_date TEXT NOT NULL, function TEXT NOT NULL, load_time TEXT NOT NULL, entry ${integer} NOT NULL,
         received_at TEXT NOT NULL, PRIMARY KEY (creation_date, function, load_time, entry)) ${clustered}`,
    `CREATE TABLE marks (key TEXT PRIMARY KEY, at TEXT NOT NULL)`,
    `CREATE TABLE health (
         worker TEXT PRIMARY KEY, since TEXT NOT NULL, last_success TEXT, error TEXT, retry_at TEXT, parked TEXT)`,
    `CREATE TABLE submissions (
         id ${serial}, function TEXT NOT NULL, source TEXT NOT NULL, mode TEXT NOT NULL, day TEXT NOT NULL, signon TEXT,
         transmission_id ${integer}, file TEXT NOT NULL, records ${integer} NOT NULL, amount TEXT NOT NULL,
         rows_digest TEXT NOT NULL, records_digest TEXT NOT NULL, encoding TEXT NOT NULL, content ${integer} NOT NULL,
         tag TEXT NOT NULL, state TEXT NOT NULL, token TEXT, note TEXT, alarm ${integer} NOT NULL, answer TEXT,
         created_at TEXT NOT NULL, updated_at TEXT NOT NULL, UNIQUE (day, signon, transmission_id))`,
    `CREATE INDEX submissions_unsent ON submissions (source) WHERE state IN ('queued', 'sending')`,
    `CREATE TABLE sent_records (
         submission ${integer} NOT NULL, number ${integer} NOT NULL, key TEXT NOT NULL, answer TEXT,
         rejected ${integer} NOT NULL, PRIMARY KEY (submission, number)) ${clustered}`,
    `CREATE INDEX sent_records_key ON sent_records (key)`,
    `CREATE INDEX sent_records_open ON sent_records (submission) WHERE answer IS NULL`,
    `CREATE INDEX sent_records_rejected ON sent_records (submission) WHERE rejected = 1`,
  ];
}

export const format1: Step = async (sql, dialect) => {
  for (const statement of statements(dialect)) await sql.query(statement);
  await sql.query("INSERT INTO settings VALUES ('id', ?)", randomBytes(4).toString("hex"));
};
