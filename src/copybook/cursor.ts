/** Reading tokens one after another. */
import type { Line } from "./error.js";
import { CopybookError, quoted } from "./error.js";
import { MAX_NAME_LENGTH } from "./limits.js";
import type { Token } from "./source.js";
import { startsClause } from "./words.js";

const NAME = /^(?=.*\p{L})[\p{L}\d_:#@$][\p{L}\d_:#@$-]*$/u;

export class Words {
  #at = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  /** The next word, or "" at the end. */
  peek(ahead: number = 0): string {
    return this.tokens[this.#at + ahead]?.text ?? "";
  }

  get line(): Line {
    return (this.tokens[this.#at] ?? this.tokens.at(-1)!).line;
  }

  get startsLine(): boolean {
    return this.line !== this.tokens[this.#at - 1]?.line;
  }

  /** Takes the next token, whatever it is. */
  next(what: string): Token {
    this.take(what, /^/);
    return this.tokens[this.#at - 1]!;
  }

  fault(reason: string): CopybookError {
    return new CopybookError(this.line, reason);
  }

  /** Takes the next word if it is one of these. */
  skip(...words: string[]): boolean {
    const found = words.includes(this.peek());
    if (found) this.#at++;
    return found;
  }

  take(what: string, form: RegExp): string {
    const word = this.peek();
    if (word === "") throw this.fault(`the text ends where ${what} is due`);
    if (!form.test(word)) throw this.fault(`${quoted(word)} comes where ${what} is due`);
    this.#at++;
    return word;
  }

  get atName(): boolean {
    return this.peek().length <= MAX_NAME_LENGTH && NAME.test(this.peek()) && !startsClause(this.peek());
  }

  name(): string {
    if (this.peek().length > MAX_NAME_LENGTH) throw this.fault(`a name has at most ${MAX_NAME_LENGTH} characters`);
    return this.take("a name", NAME);
  }

  qualifiedName(): string[] {
    const names = [this.name()];
    while (this.skip("OF", "IN")) names.push(this.name());
    return names;
  }
}
