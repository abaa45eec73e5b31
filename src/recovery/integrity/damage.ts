/** What has been found not to match its checksum. Each is an alarm until it is repaired or its loss is accepted. */
import { DtclinkError } from "../../errors.js";
import type { Database, Sql } from "../database.js";
import { one } from "../database.js";

export interface Damaged {
  readonly kind:
    "entry" | "held" | "quarantine" | "submission" | "layout" | "cursor" | "position" | "identity" | "audit";
  /** Its number; a held message's id; a layout's or a consumer's name; the key of any other row. */
  readonly key: string;
}

export interface Damage extends Damaged {
  readonly id: number;
  /** 1 once a person has given it up. Consumers then pass over it. */
  readonly accepted: number;
}

/** It is no `DataError`, since the fault lies in the journal and not in what is being taken in. */
export class DamageError extends DtclinkError {
  override readonly name = "DamageError";
  readonly exitCode = 1;

  constructor(message: string = "Bytes in the journal do not match their checksum. Run `dtclink verify`.") {
    super(message);
  }
}

const WORDS: Readonly<Record<Damaged["kind"], readonly [what: string, advice: string]>> = {
  entry: [
    "Entry",
    "None of it is delivered, and consumers wait at it. To repair it, ingest a good copy of its file, or fetch its messages again.",
  ],
  held: [
    "Held message",
    "It and those behind it are not delivered. To repair it, fetch it again with `dtclink pickup --from`.",
  ],
  quarantine: ["Quarantine item", "It cannot be saved or tried again. Get the data again from its source."],
  submission: ["Submission", "Nothing more of it is sent."],
  layout: [
    "Stored layout",
    "Nothing is delivered until the config binds it again, or `dtclink layouts remove` takes it out.",
  ],
  cursor: [
    "The cursor of",
    "That consumer gets nothing until `dtclink replay --from` names the last record that it has, or `dtclink prune --forget` drops the cursor.",
  ],
  position: ["Position", "It is not used, and its messages are asked for again. Nothing is lost or repeated."],
  identity: [
    "The identity of messages up to",
    "One that comes again may be delivered again under its id, and one near it may go to quarantine.",
  ],
  audit: ["Audit entry", "What it says cannot be trusted. A backup, or the service's log, may have it as it was."],
};

export function describeDamage({ kind, key, id }: Damaged & { readonly id?: number }): string {
  const [what, advice] = WORDS[kind];
  const lastResort = id === undefined ? "" : ` \`dtclink verify --accept-loss ${id}\` gives it up.`;
  return `${what} ${key} is damaged in the journal: it does not match its checksum. ${advice}${lastResort}`;
}

export function describeRepair({ kind, key }: Damaged): string {
  const advice =
    kind === "entry" ? ` If its loss had been accepted, \`dtclink replay --from ${key}\` delivers it.` : "";
  return `${WORDS[kind][0]} ${key} was damaged, and is repaired.${advice}`;
}

export function knownDamage(sql: Sql): Promise<Damage[]> {
  return sql.query("SELECT * FROM damage ORDER BY id");
}

export function findDamage(sql: Sql, { kind, key }: Damaged): Promise<Damage | undefined> {
  return one(sql, "SELECT * FROM damage WHERE kind = ? AND key = ?", kind, key);
}

export async function noteDamage(sql: Sql, damaged: Damaged): Promise<Damage> {
  const insert = "INSERT INTO damage (kind, key, accepted) VALUES (?, ?, 0) RETURNING *";
  return (await findDamage(sql, damaged)) ?? (await one<Damage>(sql, insert, damaged.kind, damaged.key))!;
}

/** Raises the alarm, and gives the error to throw. */
export async function reportDamage(database: Database, damaged: Damaged): Promise<DamageError> {
  return new DamageError(describeDamage(await database.transaction((sql) => noteDamage(sql, damaged))));
}

/** Gives what had been noted, if anything. */
export function clearDamage(sql: Sql, { kind, key }: Damaged): Promise<Damage | undefined> {
  return one(sql, "DELETE FROM damage WHERE kind = ? AND key = ? RETURNING *", kind, key);
}

export function markAccepted(sql: Sql, id: number): Promise<Damage | undefined> {
  return one(sql, "UPDATE damage SET accepted = 1 WHERE id = ? RETURNING *", id);
}

export function entryAt(position: number): Damaged {
  return { kind: "entry", key: String(position) };
}
