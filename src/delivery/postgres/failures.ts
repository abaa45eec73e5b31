/** PostgreSQL's errors, in words that are safe to log. Its own often quote a row, and so may a trigger's. */
import pg from "pg";
import { DtclinkError, NotNowError, RefusedError, UnavailableError, UsageError } from "../../errors.js";
import { codeOf, messageOf } from "../../errors.js";

/** The codes of SQLSTATE whose messages speak only of the server, its roles and its tables. */
const QUOTES_NO_DATA = /^(08|0A|25|28|3D|3F|40|42|5[3-8])/;
/** The same call may work later. */
const PASSING = /^(08|25|40|5[578]|XX)/;

const MEANINGS: Readonly<Record<string, string>> = {
  "22001": "a value is too long for its column, which must be widened",
  "22003": "a number is too large for its column, which must be widened, as to numeric",
  "22P02": "a value is not one of its column's type, such as an enum",
  "23502": "a null is not allowed",
  "23503": "a foreign key is not met",
  "23505": "a unique index has the value already",
  "23514": "a check is not met, or no partition takes the row",
  P0001: "a trigger has raised an error",
};

export function isDuplicate(error: unknown): boolean {
  return codeOf(error) === "23505";
}

function causeOf({ code = "", message, where = "", table, column, constraint }: pg.DatabaseError): string {
  // A context of any other form is that of a function, which may say anything under any code.
  const copying = /^COPY ([^,\n]+), line \d+(?:, column ([^:\n]+):)?/.exec(where);
  if (QUOTES_NO_DATA.test(code) && (copying || where === "")) return message;
  const names = Object.entries({ table: table ?? copying?.[1], column: column ?? copying?.[2], constraint });
  const facts = [`SQLSTATE ${code}`, ...names.flatMap(([what, name]) => (name ? `${what} ${name}` : []))];
  return `${MEANINGS[code] ?? "a statement has failed"} (${facts.join(", ")}). The server's log has the rest`;
}

/** `what` is what was being written, if anything. */
export function explain(error: unknown, consumer: string, what?: string): unknown {
  if (error instanceof DtclinkError) return error;
  const start = `PostgreSQL does not take ${what ?? "the records"} for ${consumer}:`;
  if (error instanceof pg.DatabaseError) {
    const { code = "" } = error;
    const text = `${start} ${causeOf(error)}.`;
    if (PASSING.test(code)) return new UnavailableError(text);
    if (code.startsWith("53")) return new NotNowError(text);
    return code.startsWith("3D") ? new UsageError(`${text} Check its \`url\`.`) : new RefusedError(text);
  }
  if (!(error instanceof ConnectionError)) return error;
  return /^SASL|certificate|does not support SSL/.test(error.message)
    ? new UsageError(`${start} ${error.message}. Check its \`url\`.`)
    : new UnavailableError(`${start} ${error.message}.`);
}

/** A failure of the driver or the network, as against one that the server has reported. */
export class ConnectionError extends Error {
  constructor(cause: unknown) {
    super(messageOf(cause) || codeOf(cause));
  }
}
