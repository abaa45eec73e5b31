import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { loadConfig, parseConfig } from "../../../src/config/load.js";
import { scratch } from "../../support/scratch.js";

function refusalOf(text: string) {
  const file = join(scratch({ "c.yaml": text }), "c.yaml");
  try {
    loadConfig(file);
    return "not refused";
  } catch (error) {
    return error.message.replaceAll(`${file}, `, "");
  }
}

const folder = (more: string) => `sources:\n  - name: a\n    kind: folder\n    path: a\n    ${more}`;
const hook = (more: string) => `consumers:\n  - { name: a, kind: webhook, url: "https://h/",\n      ${more} }`;

it.each([
  [
    'catalog: 2\nhttp:\n  port: "9464"',
    'line 3: http.port: must be a number. It is the text "9464". Write 9464, without quotes.',
  ],
  ["http: { port: 94640 }", "line 1: http.port: must be at most 65535. It is 94640."],
  ["http: { port: 1.5 }", "line 1: http.port: must be a whole number. It is 1.5."],
  ["http: { prot: 1 }", 'line 1: unknown key "prot" in http. Did you mean "port"?'],
  ["http: off", 'line 1: http: must be keys with values or false. It is the text "off". Write false, without quotes.'],
  ["http: 9464", "line 1: http: must be keys with values or false. It is a number."],
  ['catalog: "2"', 'line 1: catalog: must be 1 or 2. It is the text "2". Write 2, without quotes.'],
  ["catalog: 3", "line 1: catalog: must be 1 or 2. It is 3."],
  ["- a", "the config: must be keys with values. It is a list"],
  ["state: ~", "It is empty (in YAML, ~ alone is empty too). Give it a value, or take the key out."],
  [
    "sources:\n  name: a",
    'line 1: sources: must be a list. It is keys with values: start each item of a list with "- ".',
  ],
  [
    "sources:\n  - name: a\n    kind: fodler",
    /^line 3: sources\[0\]\.kind: must be "mdh", .* Did you mean "folder"\?$/,
  ],
  ["sources:\n  - name: a", /^line 2: sources\[0\]\.kind: is missing\. It must be "mdh", "mq", "folder" or "sftp"\.$/],
  [folder("functions: DWAP"), "line 5: sources[0].functions: must be a list. It is text: put it in square brackets."],
  [folder("functions: [DWPA]"), "Did you mean DWAP?"],
  [folder("testRegion: yes"), 'must be true or false. It is the text "yes". Write true, without quotes.'],
  [folder("pollSeconds: 30s"), 'It is the text "30s". Write the number alone, in the unit that the key names.'],
  [folder("pollSeconds: 0"), "must be more than 0. It is 0."],
  [folder("submitFormat: ebcidc"), 'Did you mean "ebcdic"?'],
  [folder("include: 5"), "must be text or a list. It is a number: put it in quotes."],
  [folder("include: [a, 5]"), "sources[0].include[1]: must be text. It is a number: put it in quotes."],
  [folder("signon: [1]"), "sources[0].signon: must be text or a number. It is a list: write its one item alone."],
  [hook("secret: { evn: S }"), 'line 3: unknown key "evn" in consumers[0].secret. Did you mean "env"?'],
  [hook("secret: { env: 5 }"), "line 3: consumers[0].secret.env: must be text."],
  [hook("secret: { env: S, file: f }"), "secret: must be {env: NAME} or {file: PATH}"],
  [hook("secret: { env: S }, tls: { ca: [a, b] }"), "consumers[0].tls.ca: must be text. It is a list."],
  [hook("secret: { env: S }, tls: false"), "line 2: consumers[0]: `tls: false` has no effect"],
  [hook("batchSize: 1"), "line 2: consumers[0].secret: is missing"],
  [
    hook("secret: { hunter2 }"),
    /^line 3: unknown key in consumers\[0\]\.secret\. Write {env: NAME} or {file: PATH}\.$/,
  ],
  [hook("secret: *hunter2"), /^(?!.*hunter2).*line 3, column 15 \(an alias with no anchor/],
  [folder("done: true"), /must be text or false\. It is true\.$/],
  ["pgp: key.asc", /must be keys with values or a list\. It is text\.$/],
  ["notify: [{ name: a, kind: command, run: [page, 5] }]", "run[1]: must be text. It is a number: put it in quotes."],
  ["windows:\n  DWAP:\n    closes: noon", 'line 3: windows.DWAP.closes: must be a time like "18:30"'],
  ["a: &x { port: [] }\nhttp: *x", "line 1: http.port: must be a number. It is a list."],
  ["consumers: [{ name: a, kind: jsonl, path: ${OUT} }]", "dtclink expands no variable"],
])("says what is wrong with %j, and where", (text, said) => expect(refusalOf(text)).toMatch(said));

/** Each value of a config, by the keys that lead to it. */
function* placesIn(value, path = []) {
  if (path.length > 0) yield path;
  if (value instanceof Object) for (const key of Object.keys(value)) yield* placesIn(value[key], [...path, key]);
}

it("names the key, and quotes no secret, whatever is put in any place of the full example", () => {
  const example = parse(readFileSync("deploy/dtclink.example.yaml", "utf8"));
  let refused = 0;
  for (const path of placesIn(example)) {
    for (const wrong of [null, true, 7.5, "hunter2 pw", [["hunter2 pw"]], { env: ["hunter2 pw"] }, undefined]) {
      const config = structuredClone(example);
      path.slice(0, -1).reduce((value, key) => value[key], config)[path.at(-1)] = wrong;
      try {
        parseConfig(config, "/", "config");
      } catch (error) {
        refused++;
        expect(error.name).toBe("UsageError");
        expect(error.message).not.toMatch(/Invalid|expected|received|undefined|not valid here|\0/);
        // A function's name is no secret, and is quoted.
        if (!path.includes("functions"))
          expect(error.message).toMatch(new RegExp(`^(?!.*hunter2).*(${path[0]}|cron)`, "s"));
      }
    }
  }
  expect(refused).toBeGreaterThan(400);
});
