// ESLint rules for the shape of src. Imports of types count too, which the usual plugins leave out.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import ts from "typescript";

const SOURCE = resolve(import.meta.dirname, "../src");
const IMPORTS = "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration";

const fileOf = (from, specifier) => resolve(dirname(from), specifier.replace(/\.js$/, ".ts"));
const folderOf = (file) => relative(SOURCE, file).split(sep)[0];

/** A rule that asks `complaintOf(from, to, options)` about each import of one of our own files. */
function rule(complaintOf) {
  return {
    meta: { schema: false },
    create: (context) => ({
      [IMPORTS]({ source }) {
        if (!source?.value?.startsWith(".")) return;
        const message = complaintOf(context.filename, fileOf(context.filename, source.value), context.options);
        if (message) context.report({ node: source, message });
      },
    }),
  };
}

const imports = new Map();

function importsOf(file) {
  if (!imports.has(file)) {
    const found = existsSync(file) ? ts.preProcessFile(readFileSync(file, "utf8")).importedFiles : [];
    const own = found.filter(({ fileName }) => fileName.startsWith("."));
    imports.set(
      file,
      own.map(({ fileName }) => fileOf(file, fileName)),
    );
  }
  return imports.get(file);
}

function shortestWay(start, goal) {
  const ways = new Map([[start, [start]]]);
  for (const [file, way] of ways)
    for (const next of importsOf(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  return ways.get(goal);
}

export default {
  rules: {
    "no-loop": rule((from, to) => {
      const way = shortestWay(to, from)?.map((file) => relative(SOURCE, file));
      return way && `This import makes a loop: ${way.join(" > ")}.`;
    }),
    "folder-order": rule((from, to, order) => {
      const [own, other] = [from, to].map(folderOf);
      if (!order.includes(own)) return `src/${own} has no place in the order of folders in eslint.config.js.`;
      return (
        order.indexOf(other) < order.indexOf(own) &&
        `src/${own} may not import from src/${other}. See docs/reference/architecture.md.`
      );
    }),
  },
};
