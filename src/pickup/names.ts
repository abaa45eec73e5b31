/** Which of a folder's files are to be taken, by their names. */

/** Why a file is not taken. */
export interface Wait {
  /** A whole sentence. */
  readonly reason: string;
  /** "in time" unless it is given. */
  readonly alarm?: "never" | "in time" | "at once";
}

export interface NameRules {
  readonly include?: string | readonly string[] | undefined;
  readonly exclude?: string | readonly string[] | undefined;
  readonly readySuffix?: string | undefined;
}

/** Endings that transfer programs use until they have finished. On a server, `.temp` or `.TMP` may end a data set's name. */
const UNFINISHED = { folder: /\.(part|partial|filepart|tmp|temp)$/i, sftp: /\.(part|filepart|tmp)$/ };
const MARKER =
  /(^|[._-])(done|ok|ready|rdy|trg|trig|trigger|end|eot|eof|fin|finished|completed?|success|flag|flg|go|sem|ctl|mrk|marker)$/i;
const SILENCE = "If it belongs there, name it in `exclude`.";

/** `*` is any run of characters, and `?` is any one. */
export function wildcard(pattern: string): RegExp {
  const source = pattern
    .replace(/[^\w*?]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  return new RegExp(`^${source}$`, "s");
}

const stemOf = (name: string): string => name.replace(/(?<=.)\.[^.]*$/, "");

/** The rules, applied to one listing of one folder. */
export class Names {
  readonly #all: ReadonlySet<string>;
  readonly #include: RegExp[] | undefined;
  readonly #exclude: RegExp[];
  readonly #suffix: string | undefined;

  constructor(
    private readonly kind: keyof typeof UNFINISHED,
    { include, exclude = [], readySuffix }: NameRules,
    listed: Iterable<string>,
  ) {
    this.#all = new Set(listed);
    this.#include = include === undefined ? undefined : [include].flat().map(wildcard);
    this.#exclude = [exclude].flat().map(wildcard);
    this.#suffix = readySuffix;
  }

  /** Undefined for a file that is to be taken. */
  waitFor(name: string): Wait | undefined {
    const leftOut = this.leftOut(name);
    if (leftOut) return leftOut;
    if (name.startsWith(".")) return { reason: `It is passed over, since its name is hidden. ${SILENCE}` };
    if (UNFINISHED[this.kind].test(name))
      return { reason: `It is passed over, since its name is that of an unfinished transfer. ${SILENCE}` };
    if (this.#suffix !== undefined && this.markersOf(name).length === 0)
      return { reason: `It waits for its marker, ${name}${this.#suffix}.` };
    return undefined;
  }

  leftOut(name: string): Wait | undefined {
    if (this.#exclude.some((each) => each.test(name))) return { reason: "`exclude` names it.", alarm: "never" };
    if (this.#include?.some((each) => each.test(name)) === false)
      return { reason: "`include` does not name it.", alarm: "never" };
    return undefined;
  }

  /** For a subfolder, a pipe or the like. */
  notAFile(name: string, what: string): Wait {
    return this.leftOut(name) ?? { reason: `It is passed over, since it is ${what}. ${SILENCE}` };
  }

  isReadyMarker(name: string): boolean {
    return this.#suffix !== undefined && name.endsWith(this.#suffix);
  }

  /** Those that are there, of `a.dat.done` and `a.done`. */
  markersOf(name: string): string[] {
    if (this.#suffix === undefined) return [];
    return [...new Set([name, stemOf(name)])].map((each) => each + this.#suffix).filter((each) => this.#all.has(each));
  }

  /** Whether a file of this name, if it is empty, is a sender's sign that another is finished. */
  looksLikeMarker(name: string): boolean {
    return MARKER.test(name) || (stemOf(name) !== name && this.#all.has(stemOf(name)));
  }

  /** For a marker that no file has. One whose file the config leaves out is left out with it. */
  strayMarker(name: string): Wait {
    return (
      this.leftOut(name.slice(0, -this.#suffix!.length)) ?? { reason: "It is a marker, and its file has not come." }
    );
  }
}
