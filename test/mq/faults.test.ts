/** These need faults at exact points, which only the stand-in can give. Those that kill are in faults-kill.test.ts. */
import { readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { message } from "../support/mdh.js";
import { BODIES, MIXED, reader } from "./reader.js";

// No waiting between tries.
vi.mock("node:timers/promises", async (real) => ({ ...(await real()), setTimeout: async () => undefined }));

it.each([
  ["a connection that breaks in mid-batch", "MQGET", 2009, 15],
  ["a queue manager that quiesces in mid-batch", "MQGET", 2161, 15],
  ["a commit that is backed out", "MQCMIT", 2003, 1],
  ["a commit whose answer is lost", "MQCMIT", "lost", 1],
  ["a get that never returns", "MQGET", "hang", 15],
  ["a queue manager that is down at first", "MQCONNX", 2059, 0],
])("delivers every message once and in order through %s", async (_, verb, action, skip) => {
  const { put, take, fault, drain, texts } = await reader({ timeoutSeconds: 3 });
  await put("DTC.OUT", MIXED);
  fault(verb, action, { skip });
  await drain();
  expect(readFileSync(`${process.env.MQ_STANDIN}/fault.${verb}`, "utf8")).toBe(`${skip} ${action} 0`);
  expect(await texts()).toEqual(BODIES);
  expect(await take("DTC.OUT")).toEqual([]);
});

it("does not disconnect, which would commit, when it cannot back out", async () => {
  const { put, take, fault, drain } = await reader();
  await put("DTC.OUT", [message(1), message(2)]);
  fault("MQGET", 2035, { skip: 1 });
  fault("MQBACK", 2195);
  await expect(drain()).rejects.toMatchObject({ exitCode: 2 });
  expect(await take("DTC.OUT")).toHaveLength(2);
});

it("gives up for now on a queue manager that stays down", async () => {
  const { fault, drain } = await reader();
  fault("MQCONNX", 2059, { times: 99 });
  await expect(drain()).rejects.toMatchObject({ exitCode: 3 });
});
