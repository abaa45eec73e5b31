/** Carries out COPY, REPLACE and EXEC SQL, and leaves the words of the data entries. */
import { Words } from "./cursor.js";
import type { Line } from "./error.js";
import { CopybookError } from "./error.js";
import { MAX_COPY_DEPTH, MAX_EXPANSION } from "./limits.js";
import type { Members, SourceFile } from "./members.js";
import type { Replacement } from "./replacing.js";
import { replaced, replacementsOf, sizeOf } from "./replacing.js";
import type { Token } from "./source.js";
import { startsClause } from "./words.js";

/** A look for a member costs as much as so many characters, which bounds the number of COPY statements. */
const COPY_COST = 256;

export class Expansion {
  #spent = 0;

  constructor(
    private readonly members: Members,
    private readonly tokensOf: (source: SourceFile) => readonly Token[],
  ) {}

  /** REPLACE comes after every COPY, and holds until the next REPLACE. */
  expand(source: SourceFile): Token[] {
    const words = new Words(this.#copied([source]));
    const stretches: { tokens: Token[]; replacements: Replacement[]; line?: Line }[] = [
      { tokens: [], replacements: [] },
    ];
    while (words.peek() !== "") {
      const { line } = words;
      if (/^(==|OFF|LEADING|TRAILING)$/.test(words.peek(1)) && words.skip("REPLACE"))
        stretches.push({ tokens: [], replacements: words.skip("OFF") ? [] : replacementsOf(words), line });
      else stretches.at(-1)!.tokens.push(words.next("a word"));
    }
    return stretches.flatMap(({ tokens, replacements, line }) => replaced(tokens, replacements, this.#spender(line!)));
  }

  /** The words of the last of these sources, each of which copies the next. */
  #copied(chain: readonly SourceFile[]): Token[] {
    const words = new Words(this.tokensOf(chain.at(-1)!));
    const tokens: Token[] = [];
    while (words.peek() !== "") {
      // Other tools let an item be called COPY.
      const isCopy = words.peek() === "COPY" && words.peek(1) !== "." && !startsClause(words.peek(1));
      const isExec = words.peek() === "EXEC" && words.peek(1) !== "." && !startsClause(words.peek(1));
      const found = isCopy ? this.#copy(words, chain) : isExec ? this.#exec(words, chain) : [words.next("a word")];
      for (const token of found) tokens.push(token);
    }
    return tokens;
  }

  #copy(words: Words, chain: readonly SourceFile[]): readonly Token[] {
    const { line } = words.next("COPY");
    const name = nameOf(words);
    const library = words.skip("OF", "IN") ? nameOf(words) : undefined;
    if (words.skip("SUPPRESS")) words.skip("PRINTING");
    const replacements = words.skip("REPLACING") ? replacementsOf(words) : [];
    if (words.peek() !== "") words.take("the period that ends COPY", /^\.$/);
    return replaced(this.#member(name, library, line, chain), replacements, this.#spender(line));
  }

  /** DB2's DCLGEN puts a table's declaration before the record. It stands for no text. */
  #exec(words: Words, chain: readonly SourceFile[]): readonly Token[] {
    const { line } = words.next("EXEC");
    if (!words.skip("SQL") || !/^(DECLARE|BEGIN|END|INCLUDE)$/.test(words.peek()))
      throw new CopybookError(line, "of EXEC statements, only SQL's DECLARE and INCLUDE can be in a copybook");
    const name = words.skip("INCLUDE") ? nameOf(words) : undefined;
    while (!words.next("END-EXEC").text.endsWith("END-EXEC"));
    words.skip(".");
    return name === undefined ? [] : this.#member(name, undefined, line, chain);
  }

  #member(name: string, library: string | undefined, line: Line, chain: readonly SourceFile[]): Token[] {
    const member = this.members.find(name, library, line);
    if (chain.includes(member)) throw new CopybookError(line, `${member.file} copies itself`);
    if (chain.length > MAX_COPY_DEPTH) throw new CopybookError(line, `COPY nests more than ${MAX_COPY_DEPTH} deep`);
    this.#spender(line)(COPY_COST + sizeOf(this.tokensOf(member)));
    return this.#copied([...chain, member]);
  }

  #spender(line: Line): (characters: number) => void {
    return (characters) => {
      if ((this.#spent += characters) <= MAX_EXPANSION) return;
      throw new CopybookError(line, `what is copied and replaced is over the limit of ${MAX_EXPANSION} characters`);
    };
  }
}

function nameOf(words: Words): string {
  return words.next("the name of a member").written.replace(/^(["'])(.*)\1$/, "$2");
}
