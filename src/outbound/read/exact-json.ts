/** JSON's own reader would keep the last of the two. */
export class RepeatedKey extends Error {}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const members: unknown[] = Object.values(value);
  return members.reduce((sum: number, each) => sum + countKeys(each), Array.isArray(value) ? 0 : members.length);
}

/** JSON's own reader would turn a long amount into a float, so numbers are read as the text that they are written in. */
export function parseExactly(json: string): unknown {
  const value: unknown = JSON.parse(json);
  let keys = 0;
  const quoted = json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|:/g, (token) => {
    if (token === ":") keys++;
    return token === ":" || token.startsWith('"') ? token : `"${token}"`;
  });
  if (keys !== countKeys(value)) throw new RepeatedKey();
  return quoted.length === json.length ? value : JSON.parse(quoted);
}
