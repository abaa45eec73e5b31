import { describe, expect, it } from "vitest";
import { decodeStream } from "../../../src/index.js";
import { PERSON, people, person, rowsOf, times } from "../../support/by-copybook.js";
import { chunked, collect, ebcdic, hex, join } from "../../support/bytes.js";
import { control, dwap } from "../../support/dtc-files.js";

const lines = (texts: string[], end = "\r\n") => texts.map((text) => text + end).join("");
const withByte = (text: string, at: number, byte: string) => text.slice(0, at) + byte + text.slice(at + 1);

describe("a line end inside a field", () => {
  it.each([0, 1, 2])("is data in CRLF line %i", async (which) => {
    const texts = times(3, (index) => (index === which ? withByte(person(index), 5, "\n") : person(index)));
    const expected = people(3).with(which, withByte(people(3)[which], 6, "\n"));
    expect(await rowsOf(PERSON, lines(texts))).toEqual(expected);
    expect(await rowsOf(PERSON, lines(texts.map((text) => text.trimEnd())))).toEqual(expected);
    expect(await rowsOf(PERSON, texts.join("\r\n"))).toEqual(expected);
  });

  it("is data far past the sample, wherever the chunks fall", async () => {
    const text = lines(times(13_000, (index) => (index > 12_500 ? withByte(person(0), 5, "\n") : person(0))));
    const rows = await rowsOf(PERSON, chunked(Buffer.from(text), [997]));
    expect([rows.length, rows.at(-1)]).toEqual([13_000, "0001|A\nA|BOSTON"]);
  });

  it("is data under a DTC header", async () => {
    const text = lines([
      control("HDR", "DWAP07", 250, 2),
      dwap(1, { 19: "A\nB" }),
      dwap(2),
      control("TRL", "DWAP07", 250, 2),
    ]);
    expect((await collect(decodeStream([Buffer.from(text)])))[0].fields.participantName).toBe("A\nB");
  });

  it("is data in LF lines that are padded to one width", async () =>
    expect(await rowsOf(PERSON, lines([person(1), person(2), "0009A\nB       LIMA  "], "\n"))).toEqual([
      ...people(3).slice(1),
      "0009|A\nB|LIMA",
    ]));

  it("is data when it is a carriage return in the first line", async () =>
    expect(await rowsOf(PERSON, lines([withByte(person(0), 5, "\r"), person(1)]))).toEqual([
      "0001|A\rA|BOSTON",
      people(2)[1],
    ]));

  it("ends a line where the file mixes its line ends", async () => {
    expect(await rowsOf(PERSON, `${person(0)}\r\n${person(1)}\n${person(2)}\r\n`)).toEqual(people(3));
    expect(await rowsOf(PERSON, "0001A\r\n0002B\n0003C\r\n0004D\n0005E\r\n")).toHaveLength(5);
  });

  it("needs a flag where it could be either", async () => {
    const text = "0001A\r\n0002B\n0003C\r\n";
    await expect(rowsOf(PERSON, text)).rejects.toThrow(/--recfm crlf.*--recfm lines/);
    expect(await rowsOf(PERSON, text, { recfm: "lines" })).toHaveLength(3);
    expect(await rowsOf(PERSON, text, { recfm: "crlf" })).toEqual(["0001|A|", "0002|B\n0003C|"]);
  });

  it.each([2, 3, 50, 14_000])("is data in %i fixed EBCDIC records", async (count) => {
    for (const which of [0, count - 1]) {
      const file = join(times(count, (index) => ebcdic(person(index % 9000))));
      file[which * 20 + 5] = 0x15;
      const rows = await rowsOf(PERSON, file);
      expect([rows.length, rows[which][6]]).toEqual([count, "\x85"]);
    }
  });

  it("is data in every fixed EBCDIC record", async () =>
    expect(
      await rowsOf(PERSON, join(times(4, () => join(ebcdic("0001JO"), hex("15"), ebcdic("LEE    BOSTON"))))),
    ).toEqual(times(4, () => "0001|JO\x85LEE|BOSTON")));
});

it("refuses a last line that is cut, among lines of one width", async () => {
  const text = lines(times(4, person), "\n").slice(0, -4);
  await expect(rowsOf(PERSON, text)).rejects.toThrow(/last line has 17 characters.*--recfm lines/);
  expect(await rowsOf(PERSON, text, { recfm: "lines" })).toHaveLength(4);
});

it("does not take line ends for data because a length is given", async () =>
  expect(await rowsOf(PERSON, lines(times(20, person), "\n"), { lrecl: 20 })).toEqual(people(20)));

describe("UTF-8 that is padded by bytes", () => {
  const JOSE = "0001JOSÉ LEE BOSTON";

  it("is refused where one line is all there is to go by", async () => {
    await expect(rowsOf(PERSON, `${JOSE}\n`)).rejects.toThrow(/--positions bytes/);
    await expect(rowsOf(PERSON, `${JOSE}\n`, { encoding: "utf-8" })).rejects.toThrow(/--positions bytes/);
    await expect(rowsOf(PERSON, JOSE.repeat(20))).rejects.toThrow(/--positions bytes/);
    await expect(
      rowsOf(PERSON, "0002EVE       LIMA\n0001JOSÉ     ROME\n0003AL\n".replace("LIMA", "RIO")),
    ).rejects.toThrow(/--positions/);
  });

  it("is read where the lines before have as many bytes", async () =>
    expect(await rowsOf(PERSON, lines([person(0), JOSE, "0003ÉÉ      KÖLN "]))).toEqual([
      people(1)[0],
      "0001|JOSÉ LEE|BOSTON",
      "0003|ÉÉ|KÖLN",
    ]));

  it.each([`${JOSE}\n`, JOSE])("is read as the flag says: %j", async (text) =>
    expect(await rowsOf(PERSON, text, { positions: "bytes" })).toEqual(["0001|JOSÉ LEE|BOSTON"]),
  );

  it("is not seen in text that is padded by characters", async () => {
    for (const city of ["BOSTON", "PARIS", "ROME"])
      expect(await rowsOf(PERSON, `0001JOSÉ LEE  ${city}\n`.repeat(2))).toEqual(
        times(2, () => `0001|JOSÉ LEE|${city}`),
      );
    expect(await rowsOf(PERSON, `${JOSE}\n`, { positions: "characters" })).toEqual(["0001|JOSÉ LEE B|OSTON"]);
  });
});

it("takes a short last line with no line end for a trailer, if the copybook has one of that length", async () => {
  const items = `01 D. ${PERSON} 01 T. 05 KIND PIC X. 05 TOTAL PIC 999.`;
  const copybook = { rules: [{ field: "KIND", equals: "T", use: "T" }, { use: "D" }] };
  const text = `${times(4, person).join("\n")}\nT004`;
  expect(await rowsOf(items, text, { copybook })).toEqual([...people(4), "T|4"]);
  await expect(rowsOf(items, text.slice(0, -1), { copybook })).rejects.toThrow(/cut short/);
});
