/** A page's name, and its heading and paragraphs. */
export type Page = [name: string, parts: string[]];

export function table(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function index(functions: readonly { name: string; title?: string | undefined }[]): string {
  return table(
    ["Function", "What it is"],
    functions.map(({ name, title = "" }) => [`[${name}](${name.toLowerCase()}.md)`, title]),
  );
}
