/** The manual against the tree: its links, the paths that it names, and the config's keys. */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { z } from "zod";
import { configSchema } from "../src/config/schema.js";

const DOCS = readdirSync("docs", { recursive: true }).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []));
const PAGES = ["README.md", ...DOCS];
/** Pages name a source file from the project's root, or from `src`. */
const ROOTS = ["src", "test", "docs", "deploy", "bench", "examples", "scripts", ".ci"];
const FOLDERS = readdirSync("src").filter((name) => !name.includes("."));

const read = (path) => readFileSync(path, "utf8");
const prose = (page) => read(page).replace(/^```[^]*?^```/gm, "");
const found = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

/** As GitHub makes them: a repeated heading gains a number. */
function anchorsOf(page) {
  const slugs = found(prose(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((each) => each === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

function resolves(link, page) {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

it("tells a sound link from one to a missing page or heading", () => {
  const links = ["../reference/config.md#tls", "#a-gap", "../reference/config.md#a-gap", "none.md"];
  expect(links.map((link) => resolves(link, "docs/operating/runbook.md"))).toEqual([true, true, false, false]);
});

it.each(PAGES)("%s links only to pages and headings that exist", (page) => {
  const links = found(prose(page), /\]\((?!\w+:)([^)\s]+)\)/g);
  expect(links.filter((link) => !resolves(link, page))).toEqual([]);
});

it.each(PAGES)("%s names only source paths that exist", (page) => {
  const missing = found(prose(page), /`([\w.-]+\/[\w./-]+)`/g).filter((path) => {
    const [first] = path.split("/");
    return ROOTS.includes(first) ? !existsSync(path) : FOLDERS.includes(first) && !existsSync(join("src", path));
  });
  expect(missing).toEqual([]);
});

it("gives each alert a part of the runbook that exists", () => {
  const alerts = read("deploy/alerts.yaml");
  const links = found(alerts, /runbook: (\S+)/g);
  expect(links).toHaveLength(found(alerts, /- alert: (\S+)/g).length);
  expect(links.filter((link) => !resolves(link, "README.md"))).toEqual([]);
});

it("lists every page in the README", () => {
  const table = read("README.md").split("## Documentation")[1];
  expect(DOCS.filter((page) => !table.includes(`](${page})`))).toEqual([]);
});

it("names every config key in the config's page", () => {
  const keysOf = (schema) =>
    schema instanceof Object ? [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysOf)] : [];
  const keys = new Set(keysOf(z.toJSONSchema(configSchema, { io: "input", unrepresentable: "any" })));
  const named = new Set(found(prose("docs/reference/config.md"), /`([^`]+)`/g).flatMap((code) => code.split(/\W+/)));
  expect(keys).toContain("hostKey");
  expect([...keys].filter((key) => !named.has(key))).toEqual([]);
});
