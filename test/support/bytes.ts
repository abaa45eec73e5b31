/** Builds test input without the product's own writers. */

const EBCDIC: Record<string, number> = {
  " ": 0x40,
  ".": 0x4b,
  "+": 0x4e,
  "*": 0x5c,
  "-": 0x60,
  "/": 0x61,
  ",": 0x6b,
  "?": 0x6f,
  ":": 0x7a,
  "=": 0x7e,
  "{": 0xc0,
  "}": 0xd0,
  "\r": 0x0d,
  "\n": 0x25,
};
for (const [run, first] of Object.entries({ ABCDEFGHI: 0xc1, JKLMNOPQR: 0xd1, STUVWXYZ: 0xe2, "0123456789": 0xf0 })) {
  [...run].forEach((character, index) => (EBCDIC[character] = first + index));
}

export function ebcdic(text: string, length = text.length) {
  return Buffer.from(
    [...text.padEnd(length)].map((character) => {
      if (!(character in EBCDIC)) throw new Error(`The tests' EBCDIC table has no ${character}`);
      return EBCDIC[character];
    }),
  );
}

export const hex = (text: string) => Buffer.from(text.replaceAll(" ", ""), "hex");
export const join = (...parts: (Uint8Array | Uint8Array[])[]) => Buffer.concat(parts.flat());

/** A record as a guide's table gives it: text at positions, and spaces between. */
export function row(length: number, fields: Record<number, string>) {
  let line = "";
  for (const [position, text] of Object.entries(fields)) {
    if (line.length >= Number(position)) throw new Error(`Position ${position} is taken`);
    line = line.padEnd(Number(position) - 1) + text;
  }
  if (line.length > length) throw new Error("The row is too long");
  return line.padEnd(length);
}

export function bigEndian(value: number, length: number) {
  return hex(value.toString(16).padStart(length * 2, "0"));
}

/** Puts an IBM descriptor in front. */
export const rdw = (data: Uint8Array, segment = 0) => join(bigEndian(data.length + 4, 2), Buffer.of(segment, 0), data);

/** An AWS image. `null` is a tape mark. */
export function aws(...blocks: (Uint8Array | null)[]) {
  return join(
    blocks.map((block, index) => {
      const lengths = [block, blocks[index - 1]].map((each) => bigEndian(each?.length ?? 0, 2).reverse());
      return join(lengths, Buffer.of(block ? 0xa0 : 0x40, 0), block ?? []);
    }),
  );
}

/** Cuts bytes into chunks whose sizes go round the list. */
export function* chunked(bytes: Buffer, sizes: number[]) {
  for (let at = 0, turn = 0; at < bytes.length;) yield bytes.subarray(at, (at += sizes[turn++ % sizes.length]));
}

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
