import { writeFileSync } from "node:fs";
import { layoutReference } from "./layout-reference.js";

writeFileSync(new URL("layouts.md", import.meta.url), layoutReference());
