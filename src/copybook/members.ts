/** Reading a copybook's file, and finding the members that it copies. */
import { closeSync, openSync, readSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { UsageError, codeOf, messageOf } from "../errors.js";
import type { Line } from "./error.js";
import { CopybookError, quoted } from "./error.js";
import { MAX_SOURCE_BYTES } from "./limits.js";
import { withoutTabs } from "./source.js";
import { copybookText, linesOf } from "./text.js";

export interface SourceFile {
  readonly file: string | undefined;
  readonly lines: readonly string[];
}

const ENDINGS = ["", ".cpy", ".cbl", ".cob", ".copy", ".cobol", ".dcl", ".inc", ".txt"];

export function sourceOf(text: string, file?: string): SourceFile {
  return { file, lines: linesOf(text).map(withoutTabs) };
}

/** It stops at the limit, since the path may name a data file by mistake, or a pipe. */
export function readSource(path: string): SourceFile {
  const bytes = Buffer.allocUnsafe(MAX_SOURCE_BYTES + 1);
  let size = 0;
  let fd: number | undefined;
  try {
    fd = openSync(path, "r");
    for (let read = 1; read > 0; size += read) read = readSync(fd, bytes, size, bytes.length - size, null);
  } catch (error) {
    const causes: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "it is a folder" };
    throw new UsageError(`Cannot read the copybook ${path}: ${causes[codeOf(error) ?? ""] ?? messageOf(error)}.`);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
  if (size > MAX_SOURCE_BYTES)
    throw new UsageError(`${path} is over the limit of ${MAX_SOURCE_BYTES} bytes for a copybook.`);
  return sourceOf(copybookText(bytes.subarray(0, size)), path);
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** What a call gives, or undefined if there is nothing at its path that can be looked at. */
function ifThere<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** A copybook may come from anyone, so it can copy only what is in these folders once every link has been followed. */
export class Members {
  readonly #folders: readonly string[];
  readonly #listings = new Map<string, Map<string, string>>();
  readonly #read = new Map<string, SourceFile>();

  constructor(own: string | undefined, copyPath: readonly string[]) {
    const missing = copyPath.find((folder) => !ifThere(() => statSync(folder).isDirectory()));
    if (missing !== undefined) throw new UsageError(`The copy path names ${missing}, which is not a folder.`);
    this.#folders = [...(own === undefined ? [] : [dirname(own)]), ...copyPath];
  }

  /** The same member comes back as the same object. A library is a folder inside one of the folders, if it is there. */
  find(name: string, library: string | undefined, line: Line): SourceFile {
    const fault = (reason: string): Error => new CopybookError(line, `COPY ${quoted(name)}: ${reason}`);
    const outside = "it lies outside the copybook's own folder and those of --copy-path";
    const names = library === undefined ? [name] : [join(library, name), name];
    const paths = names.flatMap((each) =>
      this.#folders.map((folder) => (isAbsolute(each) ? each : join(folder, each))),
    );
    const allowed = paths.filter((path) => this.#folders.some((folder) => isInside(resolve(folder), resolve(path))));
    if (allowed.length === 0 && paths.length > 0) throw fault(outside);
    for (const wanted of allowed) {
      const path = this.#fileFor(wanted);
      if (path === undefined) continue;
      const real = realpathSync(path);
      if (!this.#folders.some((folder) => isInside(realpathSync(folder), real))) throw fault(outside);
      return this.#read.get(real) ?? this.#read.set(real, readSource(path)).get(real)!;
    }
    const where = this.#folders.length > 0 ? ` in ${this.#folders.join(" or ")}` : "";
    throw fault(`there is no such member${where}. Name its folder with --copy-path`);
  }

  /** A member's name has no case and no ending on the mainframe, and gains them on the way down. */
  #fileFor(wanted: string): string | undefined {
    const folder = dirname(wanted);
    const listing =
      this.#listings.get(folder) ??
      new Map((ifThere(() => readdirSync(folder)) ?? []).sort().map((each) => [each.toLowerCase(), each]));
    this.#listings.set(folder, listing);
    return ENDINGS.flatMap((ending) => {
      const anyCase = listing.get((basename(wanted) + ending).toLowerCase());
      return anyCase === undefined ? [] : [wanted + ending, join(folder, anyCase)];
    }).find((path) => ifThere(() => statSync(path).isFile()));
  }
}
