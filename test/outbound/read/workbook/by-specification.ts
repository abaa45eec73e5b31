/** Workbooks put together from ECMA-376 and PKWARE's APPNOTE, for what common writers will not write. */
import { crc32, deflateRawSync } from "node:zlib";

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATED = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** Little-endian numbers, each with its length. */
const numbers = (...all: [value: number, length: number][]) =>
  Buffer.concat(all.map(([value, length]) => Buffer.from(Uint32Array.of(value).buffer, 0, length)));

export function zip(parts: Record<string, string | Buffer>, lies: { size?: number; crc?: number } = {}) {
  const [files, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(parts)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(data);
    const { size = data.length, crc = crc32(data) } = path.includes("sheet0") ? lies : {};
    const common = numbers([20, 2], [0, 2], [8, 2], [0, 4], [crc, 4], [packed.length, 4], [size, 4], [name.length, 4]);
    files.push(Buffer.concat([numbers([0x04034b50, 4]), common, name, packed]));
    directory.push(numbers([0x02014b50, 4], [20, 2]), common, Buffer.alloc(10), numbers([offset, 4]), name);
    offset += files.at(-1).length;
  }
  const [listed, count] = [Buffer.concat(directory), files.length];
  const end = numbers([0x06054b50, 4], [0, 4], [count, 2], [count, 2], [listed.length, 4], [offset, 4], [0, 2]);
  return Buffer.concat([...files, listed, end]);
}

const relations = (...all: [kind: string, target: string][]) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${all
    .map(([kind, target], at) => `<Relationship Id="r${at}" Type="${RELATED}/${kind}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** Each sheet is the inside of its `worksheet` element. Style 1 is a date, and style 2 a format of East Asia's. */
export function parts(sheets: string[], { strings = "", hidden = [] } = {}) {
  const listed = sheets.map(
    (_, at) =>
      `<sheet name="S${at}" sheetId="${at + 1}" r:id="r${at}"${hidden.includes(at) ? ' state="hidden"' : ""}/>`,
  );
  return {
    "_rels/.rels": relations(["officeDocument", "/book/main.xml"]),
    "book/main.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATED}"><sheets>${listed.join("")}</sheets></workbook>`,
    "book/_rels/main.xml.rels": relations(
      ...sheets.map((_, at): [string, string] => ["worksheet", `../sheet${at}.xml`]),
      ["sharedStrings", "text.xml"],
      ["styles", "/look.xml"],
    ),
    "book/text.xml": `<sst xmlns="${MAIN}">${strings}</sst>`,
    "look.xml": `<styleSheet xmlns="${MAIN}"><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="31"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(sheets.map((xml, at) => [`sheet${at}.xml`, `<worksheet xmlns="${MAIN}">${xml}</worksheet>`])),
  };
}
