/** One logon's answers to the server. A password that has been refused is not offered again, since that can lock the account. */
import type { AnyAuthMethod, Prompt } from "ssh2";

export interface Credentials {
  readonly user: string;
  readonly password?: string | undefined;
  /** For a server that names both ways of giving a password, and takes only one. */
  readonly passwordBy?: "password" | "keyboard-interactive" | undefined;
  readonly privateKey?: Buffer | undefined;
  readonly passphrase?: string | undefined;
}

type Method = "publickey" | "password" | "keyboard-interactive";

const BY_PASSWORD = ["password", "keyboard-interactive"] as const;
const NEW_PASSWORD = /\bnew (\w+ )?password|\b(has|is) expired|^password expired/i;
const USER = /user ?(name|id)|^\s*(user|login)\W*$/i;
const OTHER_SECRET = /\b(code|token|otp|pin|one-time)\b/i;
export const EXPIRED = "the password has expired, and the server asks for a new one";

export class Logon {
  /** `offered` until the server has said that it is right, or that it is not. */
  password: "unused" | "offered" | "taken" | "refused" = "unused";
  /** The ways to log on that the server last named. */
  allowed: readonly string[] = [];
  readonly #tried = new Set<Method>();
  #last: Method | undefined;

  /** `giveUp` ends the logon, and is told why. */
  constructor(
    private readonly credentials: Credentials,
    private readonly giveUp: (cause: string) => void,
  ) {}

  /** `left` is null at first. `partial` says that the last step was right, and that the server wants another. */
  next(left: readonly string[] | null, partial: boolean | null): AnyAuthMethod | false {
    const { user: username, password, passwordBy, privateKey: key, passphrase } = this.credentials;
    if (left === null) return { type: "none", username };
    this.allowed = left.filter(Boolean);
    if (this.password === "offered") this.password = partial ? "taken" : "refused";
    // Some servers say no to a right password where they mean that they want a key too. They then stop naming it.
    if (this.password === "refused" && this.allowed.includes(this.#last!)) return false;
    // A server that wants the password first turns the key down until it has had it.
    if (partial && this.#last !== "publickey") this.#tried.delete("publickey");
    const mine: Method[] = [
      ...(key ? (["publickey"] as const) : []),
      ...(password === undefined || this.password === "refused" ? [] : passwordBy ? [passwordBy] : BY_PASSWORD),
    ];
    const isAllowed = (each: Method): boolean => this.allowed.length === 0 || this.allowed.includes(each);
    const type = (this.#last = mine.find((each) => isAllowed(each) && !this.#tried.has(each)));
    if (type === undefined) return false;
    this.#tried.add(type);
    if (type === "publickey") return { type, username, key: key!, passphrase };
    if (type === "password") return { type, username, password: this.#offer() };
    return { type, username, prompt: (_name, text, _language, prompts, finish) => this.#answer(text, prompts, finish) };
  }

  #answer(instructions: string, prompts: readonly Prompt[], finish: (answers: string[]) => void): void {
    const questions = prompts.map(({ prompt }) => prompt);
    if ([instructions, ...questions].some((each) => NEW_PASSWORD.test(each) && !/will expire/i.test(each)))
      return this.giveUp(EXPIRED);
    const isUser = (question: string): boolean => USER.test(question) && !/password/i.test(question);
    const secrets = questions.filter((each) => !isUser(each));
    const other = secrets.find((each) => OTHER_SECRET.test(each) && !/^\s*password/i.test(each)) ?? secrets[1];
    if (other !== undefined)
      return this.giveUp(`the server asks ${JSON.stringify(other)}, which dtclink cannot answer`);
    if (secrets.length > 0 && this.password === "offered") return this.giveUp("the server asks for the password again");
    finish(questions.map((each) => (isUser(each) ? this.credentials.user : this.#offer())));
  }

  #offer(): string {
    this.password = "offered";
    return this.credentials.password!;
  }
}
