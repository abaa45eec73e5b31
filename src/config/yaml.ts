/** A config file's text as data, with the line of each key. */
import { readFileSync, statSync } from "node:fs";
import type { Document } from "yaml";
import { LineCounter, isAlias, isMap, isNode, isScalar, isSeq, parseDocument, visit } from "yaml";
import { decodeTextFile } from "../codec/text-file.js";
import { UsageError, messageOf } from "../errors.js";

const MAX_CONFIG_BYTES = 1 << 20;

/** The line of a key, or of the nearest one above it that is written. */
export type LineOf = (path: readonly PropertyKey[]) => number | undefined;

export function readYaml(path: string): { data: unknown; lineOf: LineOf } {
  try {
    if (statSync(path).size > MAX_CONFIG_BYTES) throw new Error(`it is over the limit of ${MAX_CONFIG_BYTES} bytes`);
    const lineCounter = new LineCounter();
    const text = decodeTextFile(readFileSync(path));
    // The parser's own messages quote the line, which could hold a password.
    const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
    const [fault] = document.errors;
    if (fault) {
      const { line, col } = lineCounter.linePos(fault.pos[0]);
      const advice = /\$\{|%\w+%/.test(text.split("\n")[line - 1] ?? "")
        ? ". dtclink expands no variable: write the value in full, or { env: NAME } for a secret"
        : "";
      throw new Error(
        `it is not valid YAML at line ${line}, column ${col} (${fault.code.toLowerCase().replaceAll("_", " ")})${advice}`,
      );
    }
    // A participant number keeps its leading zeros, quoted or not.
    visit(document, {
      Scalar(_, node): void {
        if (typeof node.value === "number" && /^0\d/.test(node.source ?? "")) node.value = node.source;
      },
    });
    const lineOf: LineOf = (keys) => {
      const offset = offsetOf(document, document.contents, keys);
      return offset === undefined ? undefined : lineCounter.linePos(offset).line;
    };
    return { data: document.toJS(), lineOf };
  } catch (error) {
    throw new UsageError(`Cannot read the config ${path}: ${messageOf(error)}.`);
  }
}

function offsetOf(document: Document, given: unknown, [step, ...rest]: readonly PropertyKey[]): number | undefined {
  if (step === undefined) return undefined;
  const node = isAlias(given) ? given.resolve(document) : given;
  const item: unknown = isSeq(node) ? node.items[Number(step)] : undefined;
  const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
  const start = pair?.key ?? item;
  return isNode(start) ? (offsetOf(document, pair?.value ?? item, rest) ?? start.range?.[0]) : undefined;
}
