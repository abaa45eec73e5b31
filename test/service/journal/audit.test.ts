import { expect, it } from "vitest";
import { announce } from "../../../src/service/journal/audit.js";
import { byHand, testContext } from "../../support/context.js";

it("has the service log each act that was done elsewhere once, across restarts", async () => {
  const { context, logged, setTime } = await testContext();
  const elsewhere = { ...context, log: { info() {}, warn() {}, error() {} } };
  for (const [minute, reason] of ["first", "second"].entries()) {
    setTime(Date.now() + minute * 60_000);
    await announce({ ...elsewhere, reason }, { act: "resume", subject: "consumer out" });
    await (
      await byHand(context)
    )();
  }
  expect(logged.flatMap((line) => /^Audit: resume .* Reason: "(\w+)"/.exec(line)?.[1] ?? [])).toEqual([
    "first",
    "second",
  ]);
});
