/** The schema that a consumer writes to: what is in it, and what must be added. Nothing in it is changed or dropped. */
import { RefusedError } from "../../errors.js";
import type { FoundType } from "./fit.js";
import { fits, retyping } from "./fit.js";
import type { Session } from "./session.js";
import type { SqlTable } from "./tables.js";
import { createStatements, definitionOf, quoted } from "./tables.js";
import { Target } from "./target.js";

interface FoundColumn extends FoundType {
  readonly name: string;
  /** As a person writes it. */
  readonly declared: string;
  /** `base` as SQL, with no limit that a cast could cut a value to. */
  readonly cast: string;
}

export interface FoundTable {
  readonly isOwned: boolean;
  readonly mayWrite: boolean;
  readonly isUnlogged: boolean;
  readonly hasRowSecurity: boolean;
  readonly columns: readonly FoundColumn[];
  /** The columns of each unique index that ON CONFLICT can use. */
  readonly keys: readonly (readonly string[])[];
}

const DESCRIBE = `
  SELECT pg_has_role(relowner, 'USAGE') AS "isOwned", row_security_active(c.oid) AS "hasRowSecurity", relpersistence = 'u' AS "isUnlogged",
    has_table_privilege(c.oid, 'SELECT') AND has_table_privilege(c.oid, 'INSERT') AND has_table_privilege(c.oid, 'UPDATE') AS "mayWrite",
    (WITH RECURSIVE types AS (
        SELECT attname, format_type(atttypid, atttypmod) AS declared, atttypid AS id, atttypmod AS modifier
        FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT attname, declared, typbasetype, typtypmod FROM types JOIN pg_type ON oid = id WHERE typtype = 'd')
      SELECT coalesce(json_agg(json_build_object('name', attname, 'declared', declared, 'base', typname,
        'isEnum', typtype = 'e', 'modifier', modifier, 'cast', format_type(id, -1))), '[]')
      FROM types JOIN pg_type ON oid = id WHERE typtype <> 'd') AS columns,
    (SELECT coalesce(json_agg((SELECT json_agg(attname) FROM pg_attribute WHERE attrelid = c.oid AND attnum = ANY (indkey[0:indnkeyatts - 1]))), '[]')
      FROM pg_index WHERE indrelid = c.oid AND indisunique AND indisvalid AND indimmediate AND indpred IS NULL AND indexprs IS NULL
        AND (indnkeyatts = 1 OR indisprimary)) AS keys
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = $1 AND relname = $2`;

const RIGHTS = `
  SELECT n.oid IS NOT NULL AS "exists", coalesce(has_schema_privilege(n.oid, 'USAGE'), true) AS "mayUse",
    coalesce(has_schema_privilege(n.oid, 'CREATE'), has_database_privilege(current_database(), 'CREATE')) AS "mayCreate"
  FROM (SELECT) AS one LEFT JOIN pg_namespace n ON nspname = $1`;

export class Schema {
  constructor(
    readonly session: Session,
    readonly name: string,
  ) {}

  pathOf({ name }: SqlTable): string {
    return `${quoted(this.name)}.${quoted(name)}`;
  }

  async find(table: SqlTable): Promise<FoundTable | undefined> {
    return (await this.session.query<FoundTable>(DESCRIBE, this.name, table.name))[0];
  }

  async rights(): Promise<Record<"exists" | "mayUse" | "mayCreate", boolean>> {
    return (await this.session.query<Awaited<ReturnType<Schema["rights"]>>>(RIGHTS, this.name))[0]!;
  }

  async has({ name }: SqlTable): Promise<boolean> {
    const statement =
      "SELECT FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = $1 AND relname = $2";
    return (await this.session.query(statement, this.name, name)).length > 0;
  }

  /** Makes the table ready for rows, and keeps it so until the transaction ends. */
  async prepare(table: SqlTable): Promise<Target> {
    const path = this.pathOf(table);
    await this.session.query(
      (await this.has(table)) ? `LOCK ${path} IN ROW EXCLUSIVE MODE` : await this.creation(table),
    );
    let found = (await this.find(table))!;
    const additions = this.additions(table, found);
    if (additions) found = await this.session.query(additions).then(async () => (await this.find(table))!);
    const casts = new Map(found.columns.map(({ name, cast }) => [name, cast]));
    return new Target(this.session, path, table, { ...found, casts, key: keyOf(table, found)! });
  }

  /** The statements that make a table. It throws if the role may not run them. */
  async creation(table: SqlTable): Promise<string> {
    const { exists, mayCreate } = await this.rights();
    if (!mayCreate)
      throw new RefusedError(
        `There is no table ${this.pathOf(table)} in PostgreSQL, and the role may not make it. Grant it CREATE, or run what \`dtclink layout NAME --format sql\` prints.`,
      );
    return `${exists ? "" : `CREATE SCHEMA ${quoted(this.name)};`}${createStatements(table, this.pathOf(table))}`;
  }

  /** The statement that adds the columns which a table lacks, if any. It throws if the table needs more than that. */
  additions(table: SqlTable, found: FoundTable): string | undefined {
    const path = this.pathOf(table);
    const refuse = (fault: string, remedy: string): never => {
      throw new RefusedError(`The table ${path} in PostgreSQL ${fault}. Run: ${remedy};`);
    };
    const alter = (changes: string[]): string => `ALTER TABLE ${path} ${changes.join(", ")}`;
    if (!found.mayWrite) refuse("is closed to this role", `GRANT SELECT, INSERT, UPDATE ON ${path} TO the role`);
    if (found.isUnlogged) refuse("is unlogged, so a crash of the server would empty it", alter(["SET LOGGED"]));
    if (!keyOf(table, found))
      refuse(`has no unique ${table.key}, which keeps a row from coming twice`, alter([`ADD UNIQUE (${table.key})`]));
    const columns = new Map(found.columns.map((column) => [column.name, column]));
    const misfits = table.columns.filter(
      (column) => columns.has(column.name) && !fits(column, columns.get(column.name)!),
    );
    if (misfits.length > 0) {
      const changes = misfits.map((column) => retyping(column, columns.get(column.name)!));
      const types = misfits.map(({ name }) => `${name} is ${columns.get(name)!.declared}`);
      refuse(`would not keep every value as it is, since ${types.join(" and ")}`, alter(changes));
    }
    const missing = table.columns.filter(({ name }) => !columns.has(name));
    if (missing.length === 0) return undefined;
    const statement = alter(missing.map((column) => `ADD ${definitionOf(column)}`));
    return found.isOwned ? statement : refuse("lacks columns, and only its owner may add them", statement);
  }
}

/** The key of a partitioned table has the columns that it is partitioned by too. */
function keyOf({ key, columns }: SqlTable, { keys }: FoundTable): readonly string[] | undefined {
  const isWritten = (name: string): boolean => columns.some((column) => column.name === name);
  return keys.filter((names) => names.includes(key) && names.every(isWritten)).sort((a, b) => a.length - b.length)[0];
}
