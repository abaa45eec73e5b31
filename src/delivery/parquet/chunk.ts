/** One column of one row group, as Parquet's pages. They are of version 1, which every reader takes. */
import type { ParquetWriter } from "hyparquet-writer";
import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writePlain } from "hyparquet-writer/src/plain.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { unconvertDecimal } from "hyparquet-writer/src/unconvert.js";
import type { Cells } from "./cells.js";
import type { Storage, Stored } from "./types.js";

type Chunk = ParquetWriter["row_groups"][number]["columns"][number];
type Header = Omit<Parameters<typeof writePageHeader>[1], "uncompressed_page_size" | "compressed_page_size">;

export function writeChunk(out: ByteWriter, { element, parse }: Storage, cells: Cells): Chunk {
  const { levels, indexes, distinct } = cells;
  const values = parse && cells.parsed(parse);
  const start = out.offset;
  let saved = 0;
  const writePage = (header: Header, bytes: Uint8Array): void => {
    const packed = snappyCompress(bytes);
    writePageHeader(out, { ...header, uncompressed_page_size: bytes.length, compressed_page_size: packed.length });
    out.appendBytes(packed);
    saved += bytes.length - packed.length;
  };

  const page = new ByteWriter();
  page.appendUint32(0);
  const levelBytes = writeRleBitPackedHybrid(page, levels, 1);
  page.view.setUint32(0, levelBytes, true);
  // Readers take no dictionary of booleans.
  const encoding = distinct === 0 || element.type === "BOOLEAN" ? "PLAIN" : "RLE_DICTIONARY";
  if (encoding === "PLAIN") page.appendBytes(bitsOf(indexes, values ?? []));
  else {
    const header = { num_values: distinct, encoding: "PLAIN" } as const;
    writePage(
      { type: "DICTIONARY_PAGE", dictionary_page_header: header },
      values ? plainOf(values, element) : cells.plain,
    );
    const width = Math.max(1, 32 - Math.clz32(distinct - 1));
    page.appendUint8(width);
    // The library's types leave out Uint16Array, though it reads any list.
    writeRleBitPackedHybrid(page, indexes as unknown as number[], width);
  }
  const dataStart = out.offset;
  const levelEncodings = { definition_level_encoding: "RLE", repetition_level_encoding: "RLE" } as const;
  writePage(
    { type: "DATA_PAGE", data_page_header: { num_values: levels.length, encoding, ...levelEncodings } },
    page.getBytes(),
  );

  // JSON has no order worth keeping, and a float's has rules of its own for zero.
  const isOrdered = distinct > 0 && element.converted_type !== "JSON" && element.type !== "DOUBLE";
  const [min_value, max_value] = !isOrdered ? [] : values ? boundsOf(values) : cells.bounds();
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: element.type,
      path_in_schema: [element.name],
      codec: "SNAPPY",
      encodings: encoding === "PLAIN" ? ["PLAIN", "RLE"] : ["PLAIN", "RLE", encoding],
      num_values: BigInt(levels.length),
      total_compressed_size: BigInt(out.offset - start),
      total_uncompressed_size: BigInt(out.offset - start + saved),
      dictionary_page_offset: dataStart > start ? BigInt(start) : undefined,
      data_page_offset: BigInt(dataStart),
      statistics: { min_value, max_value, null_count: BigInt(levels.length - indexes.length) },
    },
  };
}

function plainOf(values: Stored[], element: Storage["element"]): Uint8Array {
  const { type, type_length } = element;
  const plain = new ByteWriter();
  writePlain(
    plain,
    type_length ? values.map((each) => unconvertDecimal(element, BigInt(each))) : values,
    type,
    type_length,
  );
  return plain.getBytes();
}

function bitsOf(indexes: Uint16Array, values: readonly Stored[]): Uint8Array {
  const bits = new Uint8Array(Math.ceil(indexes.length / 8));
  const ones = values.map(Number);
  for (let at = 0; at < indexes.length; at++) bits[at >> 3]! |= ones[indexes[at]!]! << (at & 7);
  return bits;
}

function boundsOf(values: readonly Stored[]): [Stored, Stored] {
  return [values.reduce((a, b) => (b < a ? b : a)), values.reduce((a, b) => (b > a ? b : a))];
}
