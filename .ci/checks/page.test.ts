/**
 * The status page in a real browser. With SCREENSHOT=docs/status-page.png it also takes the README's picture, and with
 * PICTURES=FOLDER one of each day at each width.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import puppeteer from "puppeteer-core";
import { expect, it } from "vitest";
import { serveStatus } from "../../src/service/status/routes.js";
import { badDay } from "../../test/support/bad-day.js";
import { busyDay } from "../../test/support/busy-day.js";
import { delivered } from "../../test/support/command.js";
import { afterTest } from "../../test/support/scratch.js";
import { program } from "../../test/support/servers.js";

async function open(url: string, width = 1220) {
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
  await page.setViewport({ width, height: 740 });
  await page.goto(url);
  const rows = (section: string) =>
    page.$$eval(`#${section} tr:has(td)`, (all) =>
      all.map((row) => [...row.cells].map((cell) => cell.textContent.trim().replace(/\s+/g, " "))),
    );
  const troubles = () => page.$$eval("#alarms article", (all) => all.map((each) => each.dataset.kind).join(" "));
  return { page, rows, troubles, requests, complaints };
}

it("shows the day at a glance, with no outside asset and no sensitive field", async () => {
  const { url, folder } = await busyDay();
  const { page, rows, troubles, requests, complaints } = await open(url);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
  expect(await page.title()).toBe("dtclink: 6 things need attention");
  // The mailbox holds answers to input of two functions, and this journal sent neither.
  expect(await troubles()).toBe("gap missed unmatched quarantine late");
  expect(await page.$eval(".legend", (legend) => legend.textContent)).toContain("skipped");
  expect((await rows("latest"))[0][3]).toBe("16:42:00");
  const bars = await page.$$eval(".plot i", (all) => all.map((bar) => [bar.title, bar.getBoundingClientRect().height]));
  const heights = Object.fromEntries(bars);
  expect([bars.length, heights["05:30: 0"], heights["10:30: 24"] / heights["14:30: 48"]]).toEqual([
    48,
    0,
    expect.closeTo(0.5, 1),
  ]);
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

async function servedBadDay() {
  const { context } = await badDay();
  const { url, close } = await serveStatus(context, context.config.http, () => undefined);
  afterTest(close);
  return { url };
}

it.each([375, 1220])("puts a payment in doubt and a parked consumer above 24 late slices, %i wide", async (width) => {
  const { page, troubles } = await open((await servedBadDay()).url, width);
  expect(await troubles()).toBe("submission parked late");
  expect(await page.$$eval("#alarms li", (all) => all.length)).toBe(3);
  expect(await page.$eval('[data-kind="parked"]', (found) => found.getBoundingClientRect().bottom)).toBeLessThan(740);
});

it.each([
  ["busy", () => busyDay(`${"LONG".repeat(30)}.dat`)],
  ["bad", servedBadDay],
])("fits a %s day to a phone, a tablet and a desktop, with nothing to scroll sideways", async (name, day) => {
  const { page } = await open((await day()).url);
  for (const width of [320, 375, 768, 1024, 1220]) {
    await page.setViewport({ width, height: 740 });
    if (process.env.PICTURES)
      await page.screenshot({ path: `${process.env.PICTURES}/${name}-${width}.png`, fullPage: true });
    const overflowing = await page.$$eval("html, section", (all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.id || each.tagName),
    );
    expect({ width, overflowing }).toEqual({ width, overflowing: [] });
  }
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
