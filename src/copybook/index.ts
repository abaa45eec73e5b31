/** COBOL copybooks as layouts. */
import { closeSync, openSync, readSync } from "node:fs";
import { parse } from "node:path";
import { FLOAT_FORMS } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import { defineLayout } from "../codec/layout.js";
import { UsageError, codeOf, messageOf } from "../errors.js";
import { buildLayout } from "./build.js";
import { CopybookError } from "./error.js";
import { MAX_SOURCE_BYTES } from "./limits.js";
import type { CopybookOptions } from "./options.js";
import { DEPENDING_FORMS, DIALECTS } from "./options.js";
import { parseRecords } from "./parse.js";
import { copybookText } from "./text.js";

export type { CopybookOptions, CopybookRule } from "./options.js";

/** The layout that a copybook file describes. The file may be in any usual encoding, or in EBCDIC. */
export function loadCopybook(path: string, options: CopybookOptions = {}): Layout {
  const name = options.name ?? parse(path).name.toUpperCase();
  return layoutOf(copybookText(readSource(path)), { ...options, name }, path);
}

/** The layout that a copybook's text describes. */
export function parseCopybook(text: string, options: CopybookOptions = {}): Layout {
  if (text.length > MAX_SOURCE_BYTES) throw new UsageError(`A copybook has at most ${MAX_SOURCE_BYTES} characters.`);
  return layoutOf(text, options, undefined);
}

function layoutOf(text: string, options: CopybookOptions, path: string | undefined): Layout {
  const choices = { float: FLOAT_FORMS, dialect: DIALECTS, depending: DEPENDING_FORMS };
  for (const [key, allowed] of Object.entries<readonly string[]>(choices)) {
    const value = options[key as keyof typeof choices];
    if (value !== undefined && !allowed.includes(value))
      throw new UsageError(`${key} must be one of ${allowed.join(", ")}.`);
  }
  try {
    return defineLayout(buildLayout(parseRecords(text), options));
  } catch (error) {
    throw error instanceof CopybookError ? new CopybookError(error.line, error.reason, path) : error;
  }
}

/** It stops at the limit, since the path may name a data file by mistake, or a pipe. */
function readSource(path: string): Buffer {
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
  return bytes.subarray(0, size);
}
