import { get } from "node:http";
import { expect, it } from "vitest";
import { parseConfig } from "../../../src/config/load.js";
import { ingestInput } from "../../../src/service/intake/files.js";
import { serveStatus } from "../../../src/service/status/routes.js";
import { byHand, testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { afterTest, setEnv } from "../../support/scratch.js";

async function serve(http = {}, trouble = () => undefined) {
  const test = await testContext({
    http: { port: 0, ...http },
    sources: [{ name: "in", kind: "folder", path: "in", functions: ["OCMOPA"] }],
  });
  const { url, close } = await serveStatus(test.context, test.context.config.http, trouble);
  afterTest(close);
  return { ...test, url, ask: (path: string, init = {}) => fetch(url + path, init) };
}

it("gives the journal's figures as metrics", async () => {
  const { ask, ingest, context, setTime } = await serve();
  setTime("2026-12-17T17:00-05:00");
  await (
    await byHand(context)
  )();
  await ingest(sample("DRSPRO"));
  await ingest(Buffer.from("no DTC file"));
  setTime("2026-12-18T19:30-05:00");
  expect((await (await ask("metrics")).text()).split("\n")).toEqual(
    expect.arrayContaining([
      "dtclink_journal_up 1",
      "dtclink_records_total 12",
      'dtclink_consumer_lag_records{consumer="out"} 12',
      'dtclink_late_files{source="in"} 1',
      'dtclink_missed_files{source="in"} 1',
      'dtclink_gaps{source="in"} 0',
      "dtclink_quarantined_items 1",
      `dtclink_source_last_success_timestamp_seconds{source="in"} ${Date.parse("2026-12-17T22:00Z") / 1000}`,
    ]),
  );
});

it("shows a file's name as text", async () => {
  const { ask, context } = await serve();
  await ingestInput(
    context,
    { source: "in", name: `<img src=x onerror="alert(1)">`, chunks: () => [Buffer.from("x")] },
    {},
  );
  const page = await (await ask("")).text();
  expect(page).toContain("&#60;img src=x onerror=&#34;alert(1)&#34;&#62;");
  expect(page).not.toMatch(/<img|<script|https?:/);
});

it("is alive but not ready when it cannot write, and changes nothing", async () => {
  const { ask } = await serve({}, () => "The disk is full.");
  const answers = await Promise.all([ask("healthz"), ask("readyz"), ask("nothing"), ask("", { method: "POST" })]);
  expect(answers.map(({ status }) => status)).toEqual([200, 503, 404, 405]);
});

it("answers only to a loopback name when it has no token, and needs one on any other address", async () => {
  const { url } = await serve();
  expect(
    await new Promise((resolve) =>
      get(url, { headers: { host: "other.example" } }, (response) => resolve(response.resume().statusCode)),
    ),
  ).toBe(403);
  expect(() => parseConfig({ http: { host: "0.0.0.0" } }, ".", "config")).toThrow(/http.token is required/);
});

it("takes its token as a bearer token or as a password, and leaves the probes open", async () => {
  setEnv({ PAGE_TOKEN: "t0ken" });
  const { ask } = await serve({ token: { env: "PAGE_TOKEN" } });
  const status = async (path: string, authorization = "") => (await ask(path, { headers: { authorization } })).status;
  expect(
    await Promise.all([
      status(""),
      status("metrics", "Bearer wrong"),
      status("metrics", "Bearer t0ken"),
      status("", `Basic ${btoa("me:t0ken")}`),
      status("readyz"),
    ]),
  ).toEqual([401, 401, 200, 200, 200]);
});
