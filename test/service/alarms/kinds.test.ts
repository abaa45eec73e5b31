/** The table of kinds, against the runbook and the alert rules. */
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { KINDS } from "../../../src/service/alarms/kinds.js";

const RUNBOOK = readFileSync("docs/operating/runbook.md", "utf8");
const RULES = parse(readFileSync("deploy/alerts.yaml", "utf8")).groups[0].rules;
const ALL = Object.entries(KINDS).map(([trouble, each]) => ({ kind: trouble, ...each }));

it("lists exactly the table's alarms at the top of the runbook", () => {
  const rows = Array.from(RUNBOOK.matchAll(/^\| \[(.+?)\]\(#(.+?)\) +\| `(\w+)` +\| (\w+) /gm), (row) => row.slice(1));
  expect(rows).toEqual(ALL.map(({ title, entry, kind, severity }) => [title, entry, kind, severity]));
});

it.each(ALL)("has an entry in the runbook for: $title", ({ entry }) => {
  const part = RUNBOOK.split(/^## /m).find((each) => each.split("\n")[0].toLowerCase().replaceAll(" ", "-") === entry);
  expect(part).toMatch(/\*\*What it means\.\*\*[^]+\*\*What to do\.\*\*/);
});

it.each(ALL)("has an alert rule of the same severity for: $title", ({ kind, severity, entry }) => {
  const selector = kind === "journal" ? "dtclink_journal_up == 0" : `dtclink_alarm{kind="${kind}"`;
  const rules = RULES.filter(
    ({ expr, annotations }) => expr.includes(selector) && annotations.runbook.endsWith(`#${entry}`),
  );
  expect([...new Set(rules.map(({ labels }) => labels.severity))]).toEqual([severity]);
});

it("puts every critical alarm before every warning", () => {
  expect(ALL.map(({ severity }) => severity).join(" ")).not.toContain("warning critical");
});

it("leaves to the catch-all rule exactly the kinds that have no rule of their own", () => {
  const { expr } = RULES.find(({ alert }) => alert === "DtclinkAlarm");
  expect(/kind!~"(.*?)"/.exec(expr)[1].split("|")).toEqual([...new Set(ALL.map(({ kind }) => kind))]);
});
