import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { delivered, dtclink, start } from "../support/command.js";
import { standIn } from "../support/mq.js";
import { BODIES, MIXED, project } from "./reader.js";

it.each([
  ["before the journal's commit", "MQGET", "die-before", 15],
  ["between the journal's commit and MQCMIT", "MQCMIT", "die-before", 1],
  ["after MQCMIT", "MQCMIT", "die-after", 1],
])("delivers every message once and in order through a kill %s", async (_, verb, action, skip) => {
  const { put, take, fault } = standIn();
  await put("DTC.OUT", MIXED);
  fault(verb, action, { skip });
  const cwd = project();
  expect(dtclink(["pickup", "q"], { cwd }).status).toBe(null);
  expect(dtclink(["pickup", "q"], { cwd }).status).toBe(0);
  expect(delivered(cwd).map(({ text }) => text)).toEqual(BODIES);
  expect(await take("DTC.OUT")).toEqual([]);
});

it("ends its child when it is killed, even while the child is blocked", async () => {
  const { fault, connected } = standIn();
  fault("MQGET", "hang");
  const { child } = start(["pickup", "q"], { cwd: project() });
  await expect.poll(() => readFileSync(`${process.env.MQ_STANDIN}/fault.MQGET`, "utf8")).toBe("0 hang 0");
  const stat = `/proc/${connected().pid}/stat`;
  child.kill("SIGKILL");
  await expect.poll(() => existsSync(stat) && !readFileSync(stat, "utf8").includes(") Z")).toBe(false);
});
