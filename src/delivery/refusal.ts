/** The start of the body with which a server refused a batch, made fit for a log: it may echo whatever it was sent. */

const MOST_BYTES = 4096;
const MOST_SHOWN = 200;
const PATIENCE_MS = 2000;
const HIDDEN = "***";
const WORD = /[\p{L}\p{N}]+/gu;
/** What names a record, and says nothing of what is in it. */
const PLAIN_KEYS = ["function", "type", "region", "source"];
/** An amount, an account or a token that the server has cut short, punctuated or encoded in its own way. */
const LIKE_DATA = /\d(?:[-,./]?\d){4,}|[A-Za-z\d+/=]{32,}/g;

interface Body extends AsyncIterable<Buffer> {
  destroy(): unknown;
}

/** A body that is endless, slow or broken off gives what came of it. */
export async function startOf(body: Body): Promise<string> {
  const timer = setTimeout(() => body.destroy(), PATIENCE_MS);
  let bytes = Buffer.alloc(0);
  try {
    for await (const piece of body) if ((bytes = Buffer.concat([bytes, piece])).length >= MOST_BYTES) break;
  } catch {
    // The status has been read, and it is the status that counts.
  }
  clearTimeout(timer);
  return bytes.toString("utf8", 0, MOST_BYTES);
}

function valuesIn(value: unknown): string[] {
  if (typeof value === "object") return Object.values(value ?? {}).flatMap(valuesIn);
  return typeof value === "string" || typeof value === "number" ? [String(value)] : [];
}

/** One line, in which every word of the secrets and of the records' values is hidden. */
export function masked(answer: string, records: readonly object[], secrets: readonly string[]): string {
  const values = records.flatMap((record) =>
    Object.entries(record).flatMap(([key, value]) => (PLAIN_KEYS.includes(key) ? [] : valuesIn(value))),
  );
  const words = new Set(values.flatMap((each) => each.toLowerCase().match(WORD) ?? []));
  // A secret may be a phrase of everyday words, which are hidden only together.
  for (const word of secrets.flatMap((each) => each.toLowerCase().match(WORD) ?? []))
    if (word.length >= 8) words.add(word);
  const line = secrets
    .flatMap((each) => [each, JSON.stringify(each).slice(1, -1), encodeURIComponent(each)])
    .filter((each) => each.length >= 4)
    .sort((a, b) => b.length - a.length)
    .reduce((text, each) => text.replaceAll(each, HIDDEN), answer)
    // In JSON within JSON, an escape's letter would join the word after it.
    .replace(/\\+(u[\da-f]{4}|[nrt])/gi, " ")
    .replace(LIKE_DATA, (run) => (/\d/.test(run) ? HIDDEN : run))
    .replace(WORD, (word) => (word.length > 1 && words.has(word.toLowerCase()) ? HIDDEN : word))
    .replace(/[\p{C}\s]+/gu, " ")
    .trim();
  return line.length > MOST_SHOWN ? `${line.slice(0, MOST_SHOWN)}...` : line;
}
