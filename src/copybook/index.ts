/** COBOL copybooks as layouts. */
import { parse } from "node:path";
import { FLOAT_FORMS } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import { POSITION_UNITS, defineLayout } from "../codec/layout.js";
import { lengthFieldOf } from "../codec/named-field.js";
import { UsageError } from "../errors.js";
import { buildLayout } from "./build.js";
import { DIALECTS } from "./dialects.js";
import { MAX_SOURCE_BYTES } from "./limits.js";
import type { SourceFile } from "./members.js";
import { Members, readSource, sourceOf } from "./members.js";
import type { CopybookOptions } from "./options.js";
import { DEPENDING_FORMS } from "./options.js";
import { readEntries, recordsOf } from "./parse.js";
import { rememberSource } from "./rivals.js";

export type { CopybookOptions, CopybookRule } from "./options.js";

const stemOf = (path: string): string => parse(path).name.toUpperCase();

/** The layout that a copybook file describes, or the records of several. A file may be in any usual encoding, or EBCDIC. */
export function loadCopybook(path: string | readonly string[], options: CopybookOptions = {}): Layout {
  const paths = [...new Set([path].flat())];
  if (paths[0] === undefined) throw new UsageError("No copybook is named.");
  return layoutOf(paths.map(readSource), { ...options, name: options.name ?? stemOf(paths[0]) });
}

/** The layout that a copybook's text describes. It has no folder of its own, so COPY looks only in `copyPath`. */
export function parseCopybook(text: string, options: CopybookOptions = {}): Layout {
  if (text.length > MAX_SOURCE_BYTES) throw new UsageError(`A copybook has at most ${MAX_SOURCE_BYTES} characters.`);
  return layoutOf([sourceOf(text)], options);
}

function layoutOf(sources: readonly SourceFile[], options: CopybookOptions): Layout {
  checkOptions(options);
  const copyPath = [options.copyPath ?? []].flat();
  const entries = sources.flatMap((source) =>
    readEntries(source, new Members(source.file, copyPath), sources.length > 1 ? stemOf(source.file!) : undefined),
  );
  const records = recordsOf(entries);
  const build = (changes: CopybookOptions): Layout => defineLayout(buildLayout(records, { ...options, ...changes }));
  const layout = build({});
  if (options.lengthField !== undefined) lengthFieldOf(layout, options.lengthField);
  rememberSource(layout, { options, build });
  return layout;
}

function checkOptions(options: CopybookOptions): void {
  const choices = { float: FLOAT_FORMS, dialect: DIALECTS, depending: DEPENDING_FORMS, positions: POSITION_UNITS };
  for (const [key, allowed] of Object.entries<readonly string[]>(choices)) {
    const value = options[key as keyof typeof choices];
    if (value !== undefined && !allowed.includes(value))
      throw new UsageError(`${key} must be one of ${allowed.join(", ")}.`);
  }
  for (const key of ["skipStart", "skipEnd", "recordSkipStart", "recordSkipEnd"] as const) {
    const bytes = options[key] ?? 0;
    if (!Number.isSafeInteger(bytes) || bytes < 0) throw new UsageError(`${key} must be a whole number from 0 up.`);
  }
  if (!Array.isArray(options.sensitive ?? [])) throw new UsageError("sensitive must be a list of names.");
  if (!Number.isSafeInteger(options.lengthAdjust ?? 0)) throw new UsageError("lengthAdjust must be a whole number.");
  if (options.lengthAdjust !== undefined && options.lengthField === undefined)
    throw new UsageError("lengthAdjust needs lengthField.");
}
