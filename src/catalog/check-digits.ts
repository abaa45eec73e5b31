/** The check digits of security identifiers. Each function takes the identifier without its last character. */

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
