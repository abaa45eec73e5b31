/** The character of each byte in code page 037, sixteen to a row. */
const CP037 = [
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f",
  "\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f",
  "\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07",
  "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a",
  " \xa0âäàáãåçñ¢.<(+|",
  "&éêëèíîïìß!$*);¬",
  "-/ÂÄÀÁÃÅÇÑ¦,%_>?",
  "øÉÊËÈÍÎÏÌ`:#@'=\"",
  "Øabcdefghi«»ðýþ±",
  "°jklmnopqrªºæ¸Æ¤",
  "µ~stuvwxyz¡¿ÐÝÞ®",
  "^£¥·©§¶¼½¾[]¯¨´×",
  "{ABCDEFGHI\xadôöòóõ",
  "}JKLMNOPQR¹ûüùúÿ",
  "\\÷STUVWXYZ²ÔÖÒÓÕ",
  "0123456789³ÛÜÙÚ\x9f",
].join("");

function differing(base: string, changes: Readonly<Record<number, string>>): string {
  return Array.from(base, (character, byte) => changes[byte] ?? character).join("");
}

// prettier-ignore
const CP273 = differing(CP037, {
  0x43: "{", 0x4a: "Ä", 0x4f: "!", 0x59: "~", 0x5a: "Ü", 0x5f: "^", 0x63: "[", 0x6a: "ö", 0x7c: "§", 0xa1: "ß",
  0xb0: "¢", 0xb5: "@", 0xba: "¬", 0xbb: "|", 0xc0: "ä", 0xcc: "¦", 0xd0: "ü", 0xdc: "}", 0xe0: "Ö", 0xec: "\\",
  0xfc: "]",
});
// prettier-ignore
const CP277 = differing(CP037, {
  0x47: "}", 0x4a: "#", 0x4f: "!", 0x5a: "¤", 0x5b: "Å", 0x5f: "^", 0x67: "$", 0x6a: "ø", 0x70: "¦", 0x7b: "Æ",
  0x7c: "Ø", 0x80: "@", 0x9c: "{", 0x9e: "[", 0x9f: "]", 0xa1: "ü", 0xb0: "¢", 0xba: "¬", 0xbb: "|", 0xc0: "æ",
  0xd0: "å", 0xdc: "~",
});
// prettier-ignore
const CP278 = differing(CP037, {
  0x43: "{", 0x47: "}", 0x4a: "§", 0x4f: "!", 0x51: "`", 0x5a: "¤", 0x5b: "Å", 0x5f: "^", 0x63: "#", 0x67: "$",
  0x6a: "ö", 0x79: "é", 0x7b: "Ä", 0x7c: "Ö", 0x9f: "]", 0xa1: "ü", 0xb0: "¢", 0xb5: "[", 0xba: "¬", 0xbb: "|",
  0xc0: "ä", 0xcc: "¦", 0xd0: "å", 0xdc: "~", 0xec: "@",
});
// prettier-ignore
const CP280 = differing(CP037, {
  0x44: "{", 0x48: "\\", 0x4a: "°", 0x4f: "!", 0x51: "]", 0x54: "}", 0x58: "~", 0x5a: "é", 0x5f: "^", 0x6a: "ò",
  0x79: "ù", 0x7b: "£", 0x7c: "§", 0x90: "[", 0xa1: "ì", 0xb0: "¢", 0xb1: "#", 0xb5: "@", 0xba: "¬", 0xbb: "|",
  0xc0: "à", 0xcd: "¦", 0xd0: "è", 0xdd: "`", 0xe0: "ç",
});
// prettier-ignore
const CP284 = differing(CP037, {
  0x49: "¦", 0x4a: "[", 0x5a: "]", 0x69: "#", 0x6a: "ñ", 0x7b: "Ñ", 0xa1: "¨", 0xb0: "¢", 0xba: "^", 0xbb: "!",
  0xbd: "~",
});
// prettier-ignore
const CP285 = differing(CP037, {
  0x4a: "$", 0x5b: "£", 0xa1: "‾", 0xb0: "¢", 0xb1: "[", 0xba: "^", 0xbc: "~",
});
// prettier-ignore
const CP297 = differing(CP037, {
  0x44: "@", 0x48: "\\", 0x4a: "°", 0x4f: "!", 0x51: "{", 0x54: "}", 0x5a: "§", 0x5f: "^", 0x6a: "ù", 0x79: "µ",
  0x7b: "£", 0x7c: "à", 0x90: "[", 0xa0: "`", 0xa1: "¨", 0xb0: "¢", 0xb1: "#", 0xb5: "]", 0xba: "¬", 0xbb: "|",
  0xbd: "~", 0xc0: "é", 0xd0: "è", 0xdd: "¦", 0xe0: "ç",
});
// prettier-ignore
const CP500 = differing(CP037, {
  0x4a: "[", 0x4f: "!", 0x5a: "]", 0x5f: "^", 0xb0: "¢", 0xba: "¬", 0xbb: "|",
});
// prettier-ignore
const CP871 = differing(CP037, {
  0x4a: "þ", 0x4f: "!", 0x5a: "Æ", 0x5f: "Ö", 0x79: "ð", 0x7c: "Ð", 0x8c: "`", 0x8e: "{", 0x9c: "}", 0x9e: "]",
  0xa1: "ö", 0xac: "@", 0xae: "[", 0xb0: "¢", 0xba: "¬", 0xbb: "|", 0xbe: "\\", 0xc0: "Þ", 0xcc: "~", 0xd0: "æ",
  0xe0: "´", 0xec: "^",
});

/** IBM's single-byte EBCDIC pages, as glibc's iconv maps them. From 1140 on they are the national ones with the euro. */
export const EBCDIC_TABLES: Readonly<Record<string, string>> = {
  cp037: CP037,
  cp273: CP273,
  cp277: CP277,
  cp278: CP278,
  cp280: CP280,
  cp284: CP284,
  cp285: CP285,
  cp297: CP297,
  cp500: CP500,
  cp871: CP871,
  cp1047: differing(CP037, { 0x5f: "^", 0xad: "[", 0xb0: "¬", 0xba: "Ý", 0xbb: "¨", 0xbd: "]" }),
  cp1140: differing(CP037, { 0x9f: "€" }),
  cp1141: differing(CP273, { 0x9f: "€" }),
  cp1142: differing(CP277, { 0x5a: "€" }),
  cp1143: differing(CP278, { 0x5a: "€", 0x71: "\\", 0xe0: "É" }),
  cp1144: differing(CP280, { 0x9f: "€" }),
  cp1145: differing(CP284, { 0x9f: "€" }),
  cp1146: differing(CP285, { 0x9f: "€", 0xa1: "¯" }),
  cp1147: differing(CP297, { 0x9f: "€" }),
  cp1148: differing(CP500, { 0x9f: "€" }),
  cp1149: differing(CP871, { 0x4a: "Þ", 0x9f: "€", 0xc0: "þ" }),
};
