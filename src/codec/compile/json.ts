/** The target that writes JSON. */
import { compileCell } from "./cells.js";
import type { Target } from "./compiler.js";
import type { Spelling } from "./tables.js";
import { tablesFor } from "./tables.js";

const SPELLING: Spelling = { cell: (value) => JSON.stringify(value) };

/** Every member and entry ends in a comma, and the last one's is taken back. */
export const JSON_TARGET: Target = {
  leaf: ({ code, page }, field) => compileCell(code, tablesFor(page, SPELLING), field),
  hidden: ({ code }) => code.text("null"),
  member(scope, value, name) {
    scope.code.text(`${JSON.stringify(name)}:`);
    value(scope);
    scope.code.text(",");
  },
  object(scope, members) {
    scope.code.text("{");
    members(scope);
    scope.code.unwrite(",");
    scope.code.text("}");
  },
  list(scope, entries) {
    scope.code.text("[");
    entries(scope);
    scope.code.unwrite(",");
    scope.code.text("]");
  },
  entry(scope, value) {
    value(scope);
    scope.code.text(",");
  },
};
