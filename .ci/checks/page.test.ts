/** The status page in a real browser. With SCREENSHOT=docs/status-page.png it also takes the README's picture. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import puppeteer from "puppeteer-core";
import { expect, it } from "vitest";
import { busyDay } from "../../test/support/busy-day.js";
import { delivered } from "../../test/support/command.js";
import { afterTest } from "../../test/support/scratch.js";
import { program } from "../../test/support/servers.js";

async function open(url: string) {
  const browser = await puppeteer.launch({
    executablePath: program("chromium", "chromium"),
    args: ["--no-sandbox"],
    pipe: true,
  });
  afterTest(() => browser.close());
  const page = await browser.newPage();
  const [requests, complaints] = [[], []];
  page
    .on("request", (request) => requests.push(request.url()))
    .on("console", (message) => complaints.push(message.text()));
  await page.setViewport({ width: 1220, height: 600 });
  await page.goto(url);
  const rows = (section: string) =>
    page.$$eval(`#${section} tr:has(td)`, (all) =>
      all.map((row) => [...row.cells].map((cell) => cell.textContent.trim().replace(/\s+/g, " "))),
    );
  return { page, rows, requests, complaints };
}

it("shows the day at a glance, with no outside asset and no sensitive field", async () => {
  const { url, folder } = await busyDay();
  const { page, rows, requests, complaints } = await open(url);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
  expect(await page.title()).toBe("dtclink: 6 things need attention");
  // The mailbox holds answers to input of two functions, and this journal sent neither.
  expect((await rows("alarms")).map(([kind]) => kind).join(" ")).toBe("missed late gap unmatched unmatched quarantine");
  expect((await rows("pickups")).map(([name, , state]) => `${name} ${state}`)).toEqual([
    "DTFTAP 4 arrived",
    "DWAP 1 late",
    "ELISMD 1 arrived",
    "EODMMI arrived",
    "RFCMMI 1 missed",
  ]);
  const [slice, now] = await Promise.all(
    ['[title^="DWAP22 of 2026-12-18"]', ".now"].map((each) =>
      page.$eval(each, (found) => found.getBoundingClientRect().x),
    ),
  );
  expect(now - slice).toBeGreaterThan(0);
  expect(now - slice).toBeLessThan(15);
  expect((await rows("gaps"))[0]).toContain("001207 to 001207");
  expect((await rows("submissions"))[0]).toContain("sent");
  expect([requests.filter((each) => !each.startsWith("data:")), complaints]).toEqual([[url], []]);
  const text = await page.content();
  const secrets = delivered(folder).flatMap(({ function: name, fields }) =>
    name === "DWAP01" ? [fields.contactPhone, fields.referenceId] : [],
  );
  expect(secrets.filter((each) => each?.length > 8).length).toBeGreaterThan(0);
  expect([...secrets, "40017733", "PW1234"].filter((each) => each?.length > 5 && text.includes(each))).toEqual([]);
});

it("shows markup in a file's name as text", async () => {
  const name = `<b id="injected">'"&amp;`;
  const { page, rows } = await open((await busyDay(name)).url);
  expect((await rows("quarantine"))[0].at(-1)).toContain(name);
  expect(await page.$("#injected")).toBeNull();
});

it("is what npm start prints the address of", async () => {
  const child = spawn(process.execPath, ["--import", "tsx", "examples/start.ts"], {
    env: { ...process.env, PORT: "0" },
  });
  afterTest(() => child.kill());
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain("Submission 1 is accepted");
  const { page } = await open(/http:\S+/.exec(output)[0]);
  await expect.poll(async () => (await page.reload(), page.title())).toBe("dtclink: All is well");
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([0, null]);
});
