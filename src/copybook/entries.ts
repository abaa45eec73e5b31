/** From words to data description entries. A word that is not understood is refused, never passed over. */
import { Words } from "./cursor.js";
import type { Line } from "./error.js";
import { CopybookError, quoted } from "./error.js";
import { MAX_ITEMS, MAX_OCCURS } from "./limits.js";
import type { Token } from "./source.js";
import type { Storage } from "./words.js";
import { INTEGER_BYTES, OTHER_USAGES, USAGES, startsClause } from "./words.js";

export interface Entry {
  readonly line: Line;
  readonly level: number;
  /** Undefined for FILLER. */
  readonly name: string | undefined;
  picture?: string;
  storage?: Storage;
  /** Said of BINARY-LONG and its like. */
  unsigned?: boolean;
  sign?: { leading: boolean; separate: boolean };
  sync?: boolean;
  redefines?: string;
  occurs?: number;
  /** The name of the count, then those of groups that it is in. */
  dependsOn?: string[];
}

const LITERAL = /["']$|^[+-]?[\d.,]+(E[+-]?\d+)?$|^(ZERO(E?S)?|SPACES?|(LOW|HIGH)-VALUES?|QUOTES?|NULLS?)$/;

/** `lenient` lets an entry go without its period. That is unsafe in lines that have been cut short. */
export function entriesOf(tokens: readonly Token[], lenient: boolean): Entry[] {
  const last = tokens.at(-1);
  const words = new Words(lenient && last ? [...tokens, { ...last, text: "." }] : tokens);
  const entries: Entry[] = [];
  while (words.peek() !== "") {
    if (words.skip(".")) continue;
    const { line } = words;
    const level = Number(words.take("a level number", /^(0?[1-9]|[1-4]\d|66|7[78]|88)$/));
    if (level === 66) skipRenames(words);
    else if (level === 88 || level === 78) skipCondition(words);
    else entries.push(entryOf(words, line, level === 77 ? 1 : level, lenient));
    if (!(lenient && lacksPeriod(words, entries.at(-1)))) words.take("a period", /^\.$/);
    if (entries.length > MAX_ITEMS) throw new CopybookError(line, `there are more than ${MAX_ITEMS} items`);
  }
  return entries;
}

/** Where an entry has its picture and the next line starts another, IBM's compiler assumes the period between them. */
function lacksPeriod(words: Words, entry: Entry | undefined): boolean {
  const isLevel = /^\d\d?$/.test(words.peek()) && /^[\w-]*[A-Z]/.test(words.peek(1));
  return entry?.picture !== undefined && isLevel && words.startsLine && !startsClause(words.peek(1));
}

function skipRenames(words: Words): void {
  words.name();
  words.take("RENAMES", /^RENAMES$/);
  do words.qualifiedName();
  while (words.skip("THRU", "THROUGH"));
}

function skipCondition(words: Words): void {
  if (!words.peek().startsWith("VALUE") || words.peek(1).startsWith("VALUE") || words.atName) words.name();
  words.take("VALUE", /^VALUES?$/);
  while (words.peek() !== ".") {
    if (!words.skip("IS", "ARE", "THRU", "THROUGH", "ALL", "WHEN", "SET", "TO", "FALSE", "\\")) {
      words.take("a value or a period", LITERAL);
    }
  }
}

function entryOf(words: Words, line: Line, level: number, lenient: boolean): Entry {
  // These cannot start a clause that a picture follows at once, so they are names that other tools let through.
  const misnamed = ["VALUE", "SIGN", "INDEX", "POINTER"].includes(words.peek()) && words.peek(1).startsWith("PIC");
  const name = words.peek() !== "." && (misnamed || !startsClause(words.peek())) ? words.name() : "FILLER";
  const entry: Entry = { line, level, name: name === "FILLER" ? undefined : name };
  while (words.peek() !== "." && words.peek() !== "" && !(lenient && lacksPeriod(words, entry))) {
    const clause = clauseOf(words);
    const twice = Object.keys(clause).find((key) => key in entry);
    if (twice) throw words.fault(`${name} has a clause twice. A period may be missing`);
    Object.assign(entry, clause);
  }
  return entry;
}

function clauseOf(words: Words): Partial<Entry> {
  if (words.skip("PIC", "PICTURE")) {
    words.skip("IS");
    return { picture: words.take("a picture", /^(?!\.$)/) };
  }
  if (words.skip("REDEFINES")) return { redefines: words.name() };
  if (words.skip("OCCURS")) return occursOf(words);
  if (words.skip("SYNC", "SYNCHRONIZED", "SYNCHRONISED")) {
    words.skip("LEFT", "RIGHT");
    return { sync: true };
  }
  if (["SIGN", "LEADING", "TRAILING"].includes(words.peek())) return signOf(words);
  if (skipInert(words)) return {};
  if (words.skip("USAGE", "GROUP-USAGE")) words.skip("IS");
  const word = words.peek();
  const storage = USAGES.get(word);
  if (storage && words.skip(word))
    return word in INTEGER_BYTES && !words.skip("SIGNED") ? { storage, unsigned: words.skip("UNSIGNED") } : { storage };
  if (word === "SQL") throw words.fault("SQL TYPE is not supported. Put the items that it stands for in its place");
  if (OTHER_USAGES.test(word)) throw words.fault(`${word} is not supported`);
  const hint = /^\d\d?$/.test(word) ? ". The entry before it may lack its period" : "";
  throw words.fault(`${quoted(word)} is not a clause that is supported${hint}`);
}

function signOf(words: Words): Partial<Entry> {
  if (words.skip("SIGN")) words.skip("IS");
  const leading = words.take("LEADING or TRAILING", /^(LEADING|TRAILING)$/) === "LEADING";
  const separate = words.skip("SEPARATE");
  if (separate) words.skip("CHARACTER");
  return { sign: { leading, separate } };
}

function occursOf(words: Words): Partial<Entry> {
  const least = Number(words.take("a number of times", /^\d+$/));
  const ranged = words.skip("TO");
  const occurs = ranged ? Number(words.take("a number of times", /^\d+$/)) : least;
  if (occurs < Math.max(1, least) || occurs > MAX_OCCURS) {
    throw words.fault(`OCCURS must be from ${ranged && least > 1 && least <= MAX_OCCURS ? least : 1} to ${MAX_OCCURS}`);
  }
  words.skip("TIMES");
  while (skipKeys(words));
  if (!words.skip("DEPENDING")) {
    if (ranged) throw words.fault("OCCURS with TO needs DEPENDING ON");
    return { occurs };
  }
  words.skip("ON");
  return { occurs, dependsOn: words.qualifiedName() };
}

function skipKeys(words: Words): boolean {
  if (!words.skip("INDEXED", "ASCENDING", "DESCENDING")) return false;
  while (words.skip("BY", "KEY", "IS"));
  do words.name();
  while (words.atName);
  return true;
}

/** Passes over a clause that changes neither where a value lies nor how it is read. */
function skipInert(words: Words): boolean {
  if (words.skip("VALUE", "VALUES")) {
    // Some copybooks have a backslash before each quote.
    while (words.skip("IS", "ARE", "ALL", "\\"));
    do words.take("a value", LITERAL);
    while (words.skip("&"));
  } else if (words.skip("BLANK")) {
    words.skip("WHEN");
    words.take("ZERO", /^ZERO(E?S)?$/);
  } else if (words.skip("JUST", "JUSTIFIED")) {
    words.skip("RIGHT");
  } else if (words.peek(1) === "FORMAT" && words.skip("DATE")) {
    while (words.skip("FORMAT", "IS"));
    words.take("a date pattern", /^[XY]+$/);
  } else {
    return words.skip("IS", "EXTERNAL", "GLOBAL", "VOLATILE") || skipKeys(words);
  }
  return true;
}
