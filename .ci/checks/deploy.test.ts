/** deploy/, by the tools that can judge it without Docker or a cluster. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { busyDay } from "../../test/support/busy-day.js";
import { dtclink } from "../../test/support/command.js";
import { scratch } from "../../test/support/scratch.js";

const read = (path: string) => readFileSync(join("deploy", path), "utf8");

function run(line: string, input?: string) {
  const [command, ...args] = line.split(" ");
  const { status, stdout, stderr, error } = spawnSync(command, args, { input, encoding: "utf8" });
  return { status, output: error?.message ?? stdout + stderr };
}

it("has a unit that systemd takes, and rates as well confined", () => {
  expect(run("systemd-analyze verify deploy/dtclink.service")).toEqual({ status: 0, output: "" });
  expect(run("systemd-analyze security --offline=true --threshold=25 deploy/dtclink.service")).toMatchObject({
    status: 0,
  });
});

const PASSED = { status: 0, output: expect.stringContaining("SUCCESS") };

function testRules(series, test) {
  const file = {
    rule_files: [join(process.cwd(), "deploy/alerts.yaml")],
    tests: [{ interval: "1m", input_series: series, promql_expr_test: [test] }],
  };
  return run(`promtool test rules ${join(scratch({ "test.yaml": JSON.stringify(file) }), "test.yaml")}`);
}

it("has alert rules that Prometheus takes, on metrics that exist, and that fire on a bad day", async () => {
  const metrics = await (await fetch(`${(await busyDay()).url}metrics`)).text();
  expect(run("promtool check metrics", metrics)).toEqual({ status: 0, output: "" });
  expect(run("promtool check rules deploy/alerts.yaml")).toMatchObject({ status: 0 });
  for (const name of read("alerts.yaml").match(/dtclink_\w+/g))
    expect(metrics).toMatch(new RegExp(`^${name}[ {]`, "m"));

  const series = [...metrics.matchAll(/^(dtclink.*) (\S+)$/gm)].map(([, name, value]) => ({
    series: name,
    values: `${value}+0x30`,
  }));
  const firing = ["DtclinkUnmatched", "DtclinkFileLate", "DtclinkFileMissed", "DtclinkGap", "DtclinkQuarantine"].map(
    (name) => ({
      labels: `{alertname="${name}"}`,
      value: name === "DtclinkUnmatched" ? 2 : 1,
    }),
  );
  const test = { expr: "count by (alertname) (ALERTS)", eval_time: "20m", exp_samples: firing };
  expect(testRules(series, test)).toEqual(PASSED);
});

it("keeps the names and labels that alerts are routed by, and alerts on a kind that it does not know", () => {
  const cases = [
    ['id="submission:1",kind="submission",group="in-doubt"', 'alertname="DtclinkSubmission",state="in doubt"'],
    ['id="submission:2",kind="submission",group="rejected"', 'alertname="DtclinkSubmission",state="rejected"'],
    ['id="source:a",kind="parked"', 'alertname="DtclinkSourceParked",source="a"'],
    ['id="source:b",kind="failing"', 'alertname="DtclinkSourceFailing",source="b"'],
    ['id="consumer:c",kind="parked"', 'alertname="DtclinkConsumerParked",consumer="c"'],
    ['id="consumer:d",kind="failing"', 'alertname="DtclinkConsumerBehind",consumer="d"'],
    ['kind="late",group="late:e:DWAP:2026-12-21"', 'alertname="DtclinkFileLate",source="e"'],
    ['kind="missed",group="missed:f:DWAP:2026-12-18"', 'alertname="DtclinkFileMissed",source="f"'],
    ['id="gap:1",kind="gap"', 'alertname="DtclinkGap",source="g"'],
    ['kind="unheard-of",severity="critical"', 'alertname="DtclinkAlarm"'],
  ];
  const names = ["dtclink_journal_up", 'dtclink_gaps{source="g"}', ...cases.map(([each]) => `dtclink_alarm{${each}}`)];
  const test = {
    expr: 'count by (alertname, source, consumer, state) (ALERTS{alertstate="firing", severity!=""})',
    eval_time: "20m",
    exp_samples: cases.map(([, labels]) => ({ labels: `{${labels}}`, value: 1 })),
  };
  expect(
    testRules(
      names.map((series) => ({ series, values: "1+0x30" })),
      test,
    ),
  ).toEqual(PASSED);
});

it("has configs that dtclink takes, and manifests that parse", () => {
  const manifests = parseAllDocuments(read("kubernetes/dtclink.yaml"));
  expect(manifests.map(({ errors }) => errors)).toEqual([[], [], [], []]);
  expect(parse(read("compose.yaml")).services.dtclink.volumes[0]).toContain("container.yaml");
  for (const config of [read("dtclink.example.yaml"), read("container.yaml"), manifests[0].toJS().data["dtclink.yaml"]])
    expect(dtclink(["config", "check", "--offline"], { cwd: scratch({ "dtclink.yaml": config }) })).toMatchObject({
      status: 0,
      stderr: "",
    });
});
