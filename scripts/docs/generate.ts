import { writeFileSync } from "node:fs";
import { editReference } from "./edit-reference.js";
import { layoutReference } from "./layout-reference.js";

writeFileSync(new URL("../../docs/reference/layouts.md", import.meta.url), layoutReference());
writeFileSync(new URL("../../docs/reference/edits.md", import.meta.url), editReference());
