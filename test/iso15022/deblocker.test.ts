import { expect, it } from "vitest";
import { DataError, deblock, decodeStream } from "../../src/index.js";
import { arrivalOf } from "../../src/messages/arrival.js";
import { chunked, collect, ebcdic, join } from "../support/bytes.js";
import { control } from "../support/dtc-files.js";
import { MT548 } from "../support/iso.js";

const decode = (text: string | Buffer) => collect(decodeStream([Buffer.from(text)]));
const ACK = "{1:F21BANKUS33AXXX0304009999}{4:{177:2612181406}{451:0}}";
const BANNER = "\f*** INCOMING MESSAGE 000123 ***\r\nReceived: 2026-12-18 14:06\r\n--------------------\r\n";
const FLAT = "{1:F01BANKUS33AXXX0000000000}{2:I599BANKUS33XXXXN}{4:\r\n:20:REF\r\n:79:SOME TEXT\r\nMORE TEXT\r\n-}";
const cardsOf = (text: string) =>
  text.split("\r\n").flatMap((line) => line.match(/.{1,80}/g).map((card) => card.padEnd(80)));
const numbered = (text: string, label = (n: number) => `${n}00`.padStart(8, "0")) =>
  text
    .split("\r\n")
    .flatMap((line) => line.match(/.{1,72}/g))
    .map((card, index) => card.padEnd(72) + label(index + 1));

it.each([
  ["an acknowledgement before it", ACK + MT548],
  ["an acknowledgement with a trailer, on a line of its own", `${ACK}{S:{CON:}}\r\n${MT548}\r\n$`],
  ["banner lines before it", `${BANNER}${MT548}\r\n`],
  ["banner lines after it", `${MT548}\r\n${BANNER}`],
  ["a banner and an acknowledgement", `${BANNER}${ACK}${MT548}\r\n`],
  ["@@ for line ends", `${MT548.replaceAll("\r\n", "@@")}@@`],
  ["@@ before each line end", `${MT548.replaceAll("\r\n", "@@\n")}\n`],
  ["cards", cardsOf(MT548).join("")],
  ["cards in EBCDIC", ebcdic(cardsOf(MT548).join(""))],
  ["cards behind a banner card", ebcdic(cardsOf(`*** MESSAGE ***\r\n${ACK}\r\n${MT548}`).join(""))],
  ["numbered cards", numbered(MT548).join("")],
  ["numbered cards in EBCDIC", ebcdic(numbered(MT548).join(""))],
  ["cards with a deck's name", numbered(MT548, (n) => `STAT${String(n).padStart(4, "0")}`).join("")],
  ["cards numbered without zeros", numbered(MT548, (n) => String(n).padStart(8)).join("")],
  ["numbered cards behind a banner card", numbered(`*** MESSAGE ***\r\n${ACK}\r\n${MT548}`).join("")],
  ["numbered cards fetched as text", `${numbered(MT548).join("\r\n")}\r\n`],
  ["numbered cards as Unix text", `${numbered(MT548).join("\n")}\n`],
  ["cards fetched as text", `${cardsOf(MT548).join("\r\n")}\r\n`],
])("reads a message with %s as it does a plain one", async (_, one) => {
  const [expected] = await decode(MT548);
  expect(await decode(one)).toEqual([expected]);
  // More than the reader takes in at once.
  const count = Math.ceil(600_000 / one.length);
  const records = await collect(decodeStream(chunked(join(Array(count).fill(Buffer.from(one))), [9973])));
  expect(records).toHaveLength(count);
  expect(new Set(records.map((each) => JSON.stringify(each)))).toEqual(new Set([JSON.stringify(expected)]));
});

it("stores a message with ordinary line ends, and leaves an @@ in a field alone", async () => {
  const stored = async (text: string) => (await collect(deblock([Buffer.from(text)]))).map(String);
  expect(await stored(FLAT.replaceAll("\r\n", "@@"))).toEqual([FLAT]);
  expect(await stored(FLAT.replace("SOME", "A@@B"))).toEqual([FLAT.replace("SOME", "A@@B")]);
});

it.each(["", "\n", "\n\n", "\n\x1a", "\x1a"])("reads numbered lines that end in %j", async (end) =>
  expect(await decode(numbered(FLAT).join("\n") + end)).toEqual(await decode(FLAT)),
);

it("refuses numbered cards that are cut anywhere, or lose any byte", async () => {
  const whole = numbered(FLAT).join("");
  for (let at = 1; at < whole.length; at++)
    for (const rest of ["", whole, whole.slice(at + 1)])
      await expect(decode(whole.slice(0, at) + rest), `${at}`).rejects.toThrow(DataError);
});

it("refuses a single message that holds a cut one and then a whole one", () => {
  const arrive = (text: string) => () => arrivalOf({ bytes: ebcdic(text), encoding: "037", messageId: "aa" });
  for (let at = 3; at < FLAT.length; at++) expect(arrive(FLAT.slice(0, at) + FLAT), `${at}`).toThrow(DataError);
  expect(arrive(FLAT.slice(0, -8) + FLAT)).toThrow(/byte offset 84: another .* starts here.*cut short/);
  expect(arrive(`\r\n${FLAT}`)).not.toThrow();
});

it("reads a last banner that has no line end", async () =>
  expect(await decode(`${MT548}\r\n*** END OF FILE ***`)).toHaveLength(1));

it.each([
  ["lines", (text: string) => text],
  ["@@", (text: string) => text.replaceAll("\r\n", "@@")],
  ["cards", (text: string) => cardsOf(text).join("")],
])("refuses a message in %s, cut anywhere, before a whole one", async (_, form) => {
  const whole = form(FLAT);
  for (let at = 1; at < whole.trimEnd().length; at += whole[at] === " " ? 7 : 1)
    for (const between of ["", "\r\n", ACK])
      await expect(decode(whole.slice(0, at) + between + whole), `${at}`).rejects.toThrow(DataError);
});

it("does not take the rest of a message that lost its start for a banner", async () => {
  for (let at = 1; at < FLAT.length; at++)
    await expect(decode(`${FLAT}\r\n${FLAT.slice(at)}\r\n${FLAT}`), `${at}`).rejects.toThrow(DataError);
});

it.each([
  ["a cut message before a whole one", FLAT.slice(0, -8) + FLAT, /byte offset 84: another .* starts here.*cut short/],
  ["a message that the network refused", ACK.replace("{451:0}", "{451:1}{405:H51}") + MT548, /NAK, error H51/],
  ["an acknowledgement with no message", MT548 + ACK, /record 2.*no message after it/],
  ["a cut trailer", `${MT548}{5:{CHK:12\r\n${MT548}`, /not an ISO 15022 message/],
  ["a prefix with no message", `${MT548}\r\n O 0000016101-0000`, /not an ISO 15022 message/],
  ["a DTC file after the messages", `${MT548}\r\n${control("HDR", "DWAP07", 250, 0)}\r\n`, /not an ISO 15022 message/],
  ["a page of text between messages", `${MT548}\r\n${"TEXT\r\n".repeat(21)}${MT548}`, /not an ISO 15022 message/],
  ["both kinds of line end", FLAT.replaceAll("\r\n", "@@").replace("MORE ", "MORE\n"), /both @@ and other/],
  ["a card that lost its number", numbered(FLAT).join("").replace("00000400", "        "), /offset 240: .*has none/],
  [
    "cards with 74 columns of text",
    MT548.split("\r\n")
      .flatMap((line) => line.match(/.{1,74}/g))
      .map((card, index) => card.padEnd(74) + String(index + 1).padStart(6, "0"))
      .join(""),
    /text past column 72/,
  ],
  ["a stray line on numbered cards", numbered(FLAT + "\r\n:20:X").join(""), /offset 400: .*not an ISO 15022/],
  ["cards that gained a byte", cardsOf(FLAT).join("").replace("REF", "REFS"), /not 80 bytes apart/],
  ["cards that lost a byte", cardsOf(FLAT).join("").replace("REF", "RE"), /not 80 bytes apart/],
])("refuses %s", (_, text, message) => expect(decode(text)).rejects.toThrow(message));
