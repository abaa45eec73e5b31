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
    const fault = firstFault(document);
    if (fault) {
      const { line, col } = lineCounter.linePos(fault.at);
      const advice = /\$\{|%\w+%/.test(text.split("\n")[line - 1] ?? "")
        ? ". dtclink expands no variable: write the value in full, or { env: NAME } for a secret"
        : "";
      throw new Error(`it is not valid YAML at line ${line}, column ${col} (${fault.what})${advice}`);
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

/** The parser reports an alias of no anchor only later, and by its name, which may be a password that starts with `*`. */
function firstFault(document: Document): { at: number; what: string } | undefined {
  const faults = document.errors.map(({ pos, code }) => ({
    at: pos[0],
    what: code.toLowerCase().replaceAll("_", " "),
  }));
  visit(document, {
    Alias(_, node): void {
      if (!node.resolve(document))
        faults.push({
          at: node.range?.[0] ?? 0,
          what: "an alias with no anchor: put text that starts with * in quotes",
        });
    },
  });
  return faults[0];
}

function offsetOf(document: Document, given: unknown, [step, ...rest]: readonly PropertyKey[]): number | undefined {
  if (step === undefined) return undefined;
  const node = isAlias(given) ? given.resolve(document) : given;
  const item: unknown = isSeq(node) ? node.items[Number(step)] : undefined;
  const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
  const start = pair?.key ?? item;
  return isNode(start) ? (offsetOf(document, pair?.value ?? item, rest) ?? start.range?.[0]) : undefined;
}
