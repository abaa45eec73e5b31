import { Pieces } from "../../codec/output/pieces.js";
import { RowWriter } from "../../codec/output/rows.js";
import type { Run } from "../feed/parcel.js";
import type { Table } from "../tables/schema.js";
import type { LakeFormat, Sheet } from "./format.js";

type Ready = Sheet & { readonly writer: RowWriter };

/** Each table's writer compiles code, so it outlives the commit. After a failure they may hold stale rows. */
export class Sheets {
  readonly #known = new WeakMap<Table, Ready>();
  /** One for all, since it takes a megabyte and a copybook can have dozens of types. */
  readonly #pieces = new Pieces();

  constructor(readonly format: LakeFormat) {}

  for(table: Table, run: Run): Ready {
    if (!this.#known.has(table)) {
      const sheet = this.format.sheetOf(table, "decoder" in run ? run.decoder.layout : undefined);
      this.#known.set(table, { ...sheet, writer: new RowWriter(this.format.dialect, sheet.columns, this.#pieces) });
    }
    return this.#known.get(table)!;
  }
}
