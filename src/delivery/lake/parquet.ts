import { TABS } from "../../codec/output/dialects.js";
import { ParquetFile } from "../parquet/file.js";
import type { LakeFormat } from "./format.js";

export const PARQUET_FORMAT: LakeFormat = {
  extension: "parquet",
  dialect: TABS,
  sheetOf: ({ columns }) => ({ columns: columns.map(({ from }) => from), newFile: () => new ParquetFile(columns) }),
};
