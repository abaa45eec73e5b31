import type { Dialect } from "../database.js";
import { outboxFormat2 } from "../outbox/format-2.js";

export function format2(dialect: Dialect): string[] {
  return [`ALTER TABLE entries ADD COLUMN region TEXT NOT NULL DEFAULT 'production'`, ...outboxFormat2(dialect)];
}
