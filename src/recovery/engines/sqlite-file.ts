import { accessSync, closeSync, existsSync, openSync } from "node:fs";
import BetterSqlite from "better-sqlite3";
import { codeOf } from "../../errors.js";

/** SQLite gives its side files the mode of the main one. */
export function connect(path: string): BetterSqlite.Database {
  // Closing any descriptor of a file drops this process's locks on it, so one that exists is left alone.
  if (!existsSync(path)) closeSync(openSync(path, "a", 0o600));
  return new BetterSqlite(path, { timeout: 0 });
}

/** A path that may not be looked at is not absent. */
export function isAbsent(path: string): boolean {
  try {
    accessSync(path);
    return false;
  } catch (error) {
    return codeOf(error) === "ENOENT";
  }
}

export function isBusy(error: unknown): boolean {
  return /^SQLITE_(BUSY|PROTOCOL)/.test(codeOf(error) ?? "");
}
