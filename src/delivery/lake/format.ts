/** What sets one kind of file in a data lake apart from another. */
import type { Layout } from "../../codec/layout.js";
import type { Dialect } from "../../codec/output/dialects.js";
import type { Column } from "../../codec/output/rows.js";
import type { Table } from "../tables/schema.js";

/** Makes one file. The pieces that it yields are the file's bytes, in order, and never change. */
export interface FileEncoder {
  /** The memory that `drain` would free, in bytes. */
  readonly held: number;
  /** Takes whole rows in the format's dialect, and keeps no hold on their buffer. */
  add(rows: Uint8Array): Iterable<Uint8Array>;
  drain(): Iterable<Uint8Array>;
  finish(): Iterable<Uint8Array>;
}

export interface Sheet {
  readonly columns: readonly Column[];
  readonly newFile: () => FileEncoder;
}

export interface LakeFormat {
  readonly extension: string;
  readonly dialect: Dialect;
  /** MT messages and unknown records have no layout. */
  sheetOf(table: Table, layout: Layout | undefined): Sheet;
}
