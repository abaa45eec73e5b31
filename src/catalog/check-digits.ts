/** The check digits of security identifiers. A `CheckDigit` function takes the identifier without its last character. */

function valueOf(character: string): number {
  return "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ*@#".indexOf(character);
}

function complement(sum: number): string {
  return String((10 - (sum % 10)) % 10);
}

function digitSum(value: number): number {
  return Math.floor(value / 10) + (value % 10);
}

export function cusipCheckDigit(body: string): string {
  return complement(
    Array.from(body).reduce((sum, each, index) => sum + digitSum(valueOf(each) * (1 + (index % 2))), 0),
  );
}

function isinCheckDigit(body: string): string {
  const digits = Array.from(Array.from(body, valueOf).join(""), Number).reverse();
  return complement(digits.reduce((sum, digit, index) => sum + digitSum(digit * (2 - (index % 2))), 0));
}

function sedolCheckDigit(body: string): string {
  return complement([1, 3, 1, 7, 3, 9].reduce((sum, weight, index) => sum + weight * valueOf(body.charAt(index)), 0));
}

export function isCusip(text: string): boolean {
  return /^[0-9A-Z*@#]{8}\d$/.test(text) && text.endsWith(cusipCheckDigit(text.slice(0, 8)));
}

export function isSedol(text: string): boolean {
  return /^[0-9B-DF-HJ-NP-TV-Z]{6}\d$/.test(text) && text.endsWith(sedolCheckDigit(text));
}

/** The national number inside a US or British ISIN must be sound too. */
export function isIsin(text: string): boolean {
  if (!/^[A-Z]{2}[0-9A-Z]{9}\d$/.test(text) || !text.endsWith(isinCheckDigit(text.slice(0, 11)))) return false;
  if (text.startsWith("GB")) return text.startsWith("GB00") && isSedol(text.slice(4, 11));
  return !text.startsWith("US") || isCusip(text.slice(2, 11));
}
