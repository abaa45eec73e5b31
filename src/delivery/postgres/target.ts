/** The two ways of writing rows to a table that is ready for them. Rows come in COPY's text format. */
import { COPY, rowOf } from "../../codec/output/dialects.js";
import type { Session } from "./session.js";
import type { SqlTable } from "./tables.js";
import { quoted } from "./tables.js";

export interface Shape {
  /** The columns of its unique index. */
  readonly key: readonly string[];
  /** The type of each column, by its name. */
  readonly casts: ReadonlyMap<string, string>;
  readonly hasRowSecurity: boolean;
}

export class Target {
  readonly #into: string;

  constructor(
    private readonly session: Session,
    private readonly path: string,
    private readonly table: SqlTable,
    private readonly shape: Shape,
  ) {
    this.#into = `${path} (${table.columns.map(({ name }) => quoted(name)).join(", ")})`;
  }

  async hasFirstOf(rows: Buffer): Promise<boolean> {
    const id = rows.toString("utf8", 0, rows.indexOf("\t"));
    return (await this.session.query(`SELECT FROM ${this.path} WHERE ${this.table.key} = $1`, id)).length > 0;
  }

  /** The quick way. It fails if the table has one of the rows already. */
  insert(rows: Buffer): Promise<void> {
    // PostgreSQL has no COPY into a table whose policies apply.
    if (this.shape.hasRowSecurity) return this.merge(rows);
    return this.session.copy(`COPY ${this.#into} FROM STDIN`, Buffer.from(rows));
  }

  /** Updates the rows that are there, and adds the rest. It needs no temporary table, which a role may be denied. */
  async merge(rows: Buffer): Promise<void> {
    const { casts, key } = this.shape;
    const { columns } = this.table;
    const cells = columns.map(({ name }, index) => `(cells ->> ${index})::${casts.get(name)}`);
    const updates = columns.flatMap(({ name }) =>
      key.includes(name) ? [] : `${quoted(name)} = excluded.${quoted(name)}`,
    );
    await this.session.query(
      `INSERT INTO ${this.#into} SELECT ${cells.join(", ")} FROM jsonb_array_elements(convert_from($1, 'UTF8')::jsonb) AS cells
       ON CONFLICT (${key.map(quoted).join(", ")}) DO UPDATE SET ${updates.join(", ")}`,
      this.session.jsonRows.of(rows),
    );
  }

  /** Merges one row, given by its columns' names. */
  put(values: Readonly<Record<string, unknown>>): Promise<void> {
    const cells = this.table.columns.map(({ name }) => values[name]);
    return this.merge(Buffer.from(rowOf(COPY, cells)));
  }
}
