import type { Dialect } from "../database.js";

/** The outbox's part of the step to format 2. What needs the config or a submission's bytes is in service/sending/adopt.ts. */
export function outboxFormat2({ integer, serial, clustered }: Dialect): string[] {
  const count = `${integer} NOT NULL DEFAULT 0`;
  return [
    ...[
      "region TEXT",
      "waived TEXT NOT NULL DEFAULT '[]'",
      "via TEXT",
      "sent_at TEXT",
      `unanswered ${count}`,
      `refused ${count}`,
      `barred_by ${integer}`,
      "collection TEXT",
      "seen_waits TEXT NOT NULL DEFAULT ''",
    ].map((column) => `ALTER TABLE submissions ADD COLUMN ${column}`),
    `UPDATE submissions SET sent_at = updated_at WHERE state = 'sent'`,
    `CREATE INDEX submissions_unadopted ON submissions (id) WHERE region IS NULL`,
    // A row stands for all of a submission's records that DTC's answers cannot tell apart, and counts those answers.
    ...[`copies ${integer} NOT NULL DEFAULT 1`, `accepted ${count}`, "party TEXT", "about TEXT"].map(
      (column) => `ALTER TABLE sent_records ADD COLUMN ${column}`,
    ),
    `UPDATE sent_records SET accepted = 1 WHERE answer IS NOT NULL AND rejected = 0`,
    `DROP INDEX sent_records_open`,
    `DROP INDEX sent_records_rejected`,
    `CREATE TABLE sent_aliases (
       submission ${integer} NOT NULL, number ${integer} NOT NULL, key TEXT NOT NULL,
       PRIMARY KEY (submission, number, key)) ${clustered}`,
    `CREATE INDEX sent_aliases_key ON sent_aliases (key)`,
    // Each answer that has been taken. One with no submission matched nothing.
    `CREATE TABLE answers (
       id ${serial}, record TEXT NOT NULL UNIQUE, function TEXT NOT NULL, region TEXT NOT NULL, received_at TEXT NOT NULL,
       submission ${integer}, key TEXT, input_key TEXT, description TEXT, alarm ${integer} NOT NULL)`,
    `CREATE INDEX answers_latest ON answers (function, id)`,
    `CREATE INDEX answers_unmatched ON answers (function, received_at) WHERE submission IS NULL`,
    `CREATE INDEX answers_alarm ON answers (id) WHERE alarm = 1`,
    `INSERT INTO answers (record, function, region, received_at, submission, alarm)
     SELECT sent_records.answer, MIN(function), 'production', MAX(updated_at), MAX(id), 0
     FROM sent_records JOIN submissions ON id = submission WHERE sent_records.answer IS NOT NULL GROUP BY sent_records.answer`,
    `ALTER TABLE sent_records DROP COLUMN answer`,
  ];
}
