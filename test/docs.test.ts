/** The manual against the tree: its links, the paths that it names, its terms, the README's run and the config's keys. */
import { existsSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { z } from "zod";
import { configText } from "../src/cli/service/init/template.js";
import { configSchema } from "../src/config/schema.js";
import { MAIN } from "./support/command.js";
import { scratch } from "./support/scratch.js";
import { fits, follow, stepsOf } from "./support/walk-through.js";

const DOCS = readdirSync("docs", { recursive: true }).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []));
const PAGES = ["README.md", ...DOCS];
/** The generated page of one function is reached through its folder's index. */
const LISTED = DOCS.filter((page) => !/\/(layouts|edits)\/(?!README)/.test(page));
const GLOSSARY = "docs/reference/glossary.md";
/** The words that a newcomer cannot guess, by their anchors in the glossary. */
const TERMS = {
  function: /\bfunctions?\b/i,
  signon: /\bsignons?\b/i,
  addressee: /\baddressees?\b/i,
  "control-number": /\bcontrol\s+numbers?\b/i,
  icm: /\bICM\b/,
  ccf: /\bCCF\b(?!-II)/,
  cf2: /\b(CF2|CCF-II)\b/,
  ndm: /\bNDM\b/,
  rje: /\bRJE\b/,
  dtf: /\bDTF\b/,
  mdls: /\bMDLS\b/,
  pts: /\bPTS\b/,
  specx: /\bSPEC[x\d]\b/,
  dwac: /\bDWAC\b/,
  "low-values": /\blow-values?\b/i,
  "aws-tape-image": /\bAWS\b/,
};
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

/** The terms that are not linked by the end of the paragraph, list or table that first uses them. */
function unexplained(text) {
  const blocks = text.replace(/^#+ .*$/gm, "").split("\n\n");
  const words = blocks.map((block) => block.replace(/`[^`]*`|\]\([^)]*\)/g, ""));
  return Object.keys(TERMS).filter((term) => {
    const first = words.findIndex((block) => TERMS[term].test(block));
    return first >= 0 && !blocks.slice(0, first + 1).some((block) => block.includes(`glossary.md#${term})`));
  });
}

it("tells a term that is linked in time from one that is linked late, or not at all", () => {
  const text = "# NDM\n\nA [signon](glossary.md#signon), `ICM` and PTS.\n\nA signon, [PTS](glossary.md#pts) and DWAC.";
  expect(unexplained(text)).toEqual(["pts", "dwac"]);
});

it("has each term in the glossary", () => {
  expect(anchorsOf(GLOSSARY)).toEqual(expect.arrayContaining(Object.keys(TERMS)));
});

it.each(["README.md", ...LISTED.filter((page) => page !== GLOSSARY)])("%s links each term at its first use", (page) => {
  expect(unexplained(prose(page))).toEqual([]);
});

it("holds a command's output to what a page shows, but for the parts that the page leaves open", () => {
  const shown = "1.5 in … on YYYY-MM-DD\n";
  const outputs = ["1.5 in a/b on 2027-01-04 \n", "105 in a on 2027-01-04", "1.5 in a on 2027-01-04\nwarning: x"];
  expect(outputs.map((output) => fits(output, shown))).toEqual([true, false, false]);
});

it.each([
  ["output differs", "```console\n$ echo one\ntwo\n```"],
  ["command fails, though its output is right", "```console\n$ echo one; false\none\n```"],
  ["block fails before its last line", "```sh\nfalse\ntrue\n```\n```console\n$ echo one\none\n```"],
])("fails a walk-through whose %s", async (_, page) => {
  await expect(follow(stepsOf(page), {})).rejects.toThrow("deeply equal");
});

it("shows a real run in the README", async () => {
  const bin = scratch();
  symlinkSync(MAIN, join(bin, "dtclink"));
  const run = stepsOf(read("README.md")).filter(({ shown }) => shown !== undefined);
  await follow(run, { PATH: `${bin}:${process.env.PATH}` });
});

it("adds the walk-through's consumer to a new config, whose examples may be turned on too", () => {
  const [added] = found(read("docs/getting-started/folder-to-table.md"), /<<'END'\n([^]*?)^END$/gm);
  const config = parse(configText("schema.json", []).replace("# notify:", "notify:") + added);
  expect(config).toMatchObject({ notify: [{ name: "chat" }], consumers: [{ name: "out" }, { name: "tables" }] });
});

it("gives each alert a part of the runbook that exists", () => {
  const alerts = read("deploy/alerts.yaml");
  const links = found(alerts, /runbook: (\S+)/g);
  expect(links).toHaveLength(found(alerts, /- alert: (\S+)/g).length);
  expect(links.filter((link) => !resolves(link, "README.md"))).toEqual([]);
});

it("lists every page in the README", () => {
  const table = read("README.md").split("## Documentation")[1];
  expect(LISTED.filter((page) => !table.includes(`](${page})`))).toEqual([]);
});

it("names every config key in the config's page", () => {
  const keysOf = (schema) =>
    schema instanceof Object ? [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysOf)] : [];
  const keys = new Set(keysOf(z.toJSONSchema(configSchema, { io: "input", unrepresentable: "any" })));
  const named = new Set(found(prose("docs/reference/config.md"), /`([^`]+)`/g).flatMap((code) => code.split(/\W+/)));
  expect(keys).toContain("hostKey");
  expect([...keys].filter((key) => !named.has(key))).toEqual([]);
});
