/** The start of the body with which a server refused a batch, made fit for a log: it may echo whatever it was sent. */

const MOST_BYTES = 4096;
const MOST_SHOWN = 200;
const PATIENCE_MS = 2000;
const HIDDEN = "***";
const WORD = /[\p{L}\p{N}]+/gu;
/** What names a record, and says nothing of what is in it. */
const PLAIN_KEYS = ["function", "type", "region", "source"];
/** An amount, an account or a token that the server has cut short, punctuated or encoded in its own way. */
const LIKE_DATA = /\b[\dA-Fa-f]{12,}\b|\d(?:[-,./ ]?\d){4,}|[A-Za-z\d+/=]{32,}/g;
/** Of JSON, a URL, HTML or a terminal's colours. Its letters would join the word after it. */
const ESCAPE = /\\+(u[\da-f]{4}|x[\da-f]{2}|[nrt])|%[\da-f]{2}|&#?\w+;|\p{Cc}\[[\d;]*m/giu;
/** Enough of a word to give it away. Four small letters are not: DTC writes in capitals, and prose shares too many. */
const PIECE = /(?=(\p{Lo}{2}|(?![a-z]{4})[\p{L}\p{N}]{4}))/gu;
/** The words in which servers complain. They tell of nobody, so they are shown even if some record has one too. */
const COMPLAINTS = new Set(
  `access account allowed already an and are at authorization bad be body by cannot client code content could denied
  detail duplicate empty error exceeded exists expected expired failed for forbidden format found from gateway has header
  http id in internal invalid is it json limit malformed message method mismatch missing must name no not number of on or
  payload record records refused rejected request required schema server service signature status tenant the timeout
  timestamp to token too type unauthorized unavailable unexpected unknown unsupported valid validation value version was
  with wrong`.split(/\s+/),
);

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

const wordsIn = (text: string): string[] => text.match(WORD) ?? [];
const unaccented = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "");
const piecesOf = (text: string): string[] => Array.from(text.matchAll(PIECE), ([, piece]) => piece!);

/** Tells whether a word is one of these, or is one that has been cut short, joined to another or put in base64. */
function echoOf(given: readonly string[]): (word: string) => boolean {
  const words = [...new Set(given)].map(unaccented);
  const [all, pieces] = [` ${words.join(" ").toLowerCase()} `, new Set(words.flatMap(piecesOf))];
  // What is left of a short name whose accented letter has been escaped or garbled.
  const threes = new Set(words.flatMap((each) => [each.slice(0, 3), each.slice(-3)]));
  return (spelt) => {
    const word = unaccented(spelt);
    const lower = word.toLowerCase();
    if (word.length < 2 || COMPLAINTS.has(lower)) return false;
    return (
      all.includes(word.length < 5 ? ` ${lower} ` : ` ${lower}`) ||
      (/^[A-Z]{3}(?![A-Za-z])/.test(spelt) && threes.has(word.slice(0, 3))) ||
      piecesOf(`${word} ${Buffer.from(word, "base64").toString()}`).some((piece) => pieces.has(piece))
    );
  };
}

/** One line, in which every word of the secrets and of the records' values is hidden. */
export function masked(answer: string, records: readonly object[], secrets: readonly string[]): string {
  const values = records.flatMap((record) =>
    Object.entries(record).flatMap(([key, value]) => (PLAIN_KEYS.includes(key) ? [] : valuesIn(value))),
  );
  // A secret may be a phrase of everyday words, which are hidden only together.
  const isEcho = echoOf([...values.flatMap(wordsIn), ...secrets.flatMap(wordsIn).filter(({ length }) => length >= 8)]);
  const line = secrets
    .flatMap((each) => [each, JSON.stringify(each).slice(1, -1), encodeURIComponent(each)])
    .filter((each) => each.length >= 4)
    .sort((a, b) => b.length - a.length)
    // UTF-16 that is read as UTF-8 has a zero after each letter.
    .reduce((text, each) => text.replaceAll(each, HIDDEN), answer.replaceAll("\0", "").normalize())
    .replace(ESCAPE, " ")
    .replace(LIKE_DATA, (run) => (/\d/.test(run) ? HIDDEN : run))
    .replace(WORD, (word) => (isEcho(word) ? HIDDEN : word))
    .replace(/[\p{C}\s]+/gu, " ")
    .trim();
  return line.length > MOST_SHOWN ? `${line.slice(0, MOST_SHOWN)}...` : line;
}
