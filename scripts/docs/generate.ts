import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { FOLDERS, generatedPages } from "./pages.js";

const inProject = (path: string): URL => new URL(`../../${path}`, import.meta.url);

const pages = generatedPages();
for (const folder of Object.keys(FOLDERS)) {
  rmSync(inProject(folder), { recursive: true, force: true });
  mkdirSync(inProject(folder));
}
for (const [path, text] of Object.entries(pages)) writeFileSync(inProject(path), text);
