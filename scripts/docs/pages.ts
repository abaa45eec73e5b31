/** The generated pages of the reference, by their paths from the project's root. */
import { editPages } from "./edit-reference.js";
import { layoutPages } from "./layout-reference.js";

const NOTICE = "<!-- Generated from src/catalog and src/iso15022 by `npm run docs`. -->";

export const FOLDERS = { "docs/reference/layouts": layoutPages, "docs/reference/edits": editPages };

export function generatedPages(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(FOLDERS).flatMap(([folder, pagesOf]) =>
      pagesOf().map(([name, [heading, ...parts]]) => [
        `${folder}/${name}.md`,
        `${[heading, NOTICE, ...parts].join("\n\n")}\n`,
      ]),
    ),
  );
}
