import { expect, it } from "vitest";
import { appendEntry } from "../../../src/recovery/entries.js";
import { messageFlow } from "../../../src/recovery/messages/flow.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";

it("counts the messages since a time by ten minutes, without files or those that were held from before", async () => {
  const { database, ingest, setTime } = await testContext();
  const start = Date.parse("2026-12-18T05:00Z");
  expect(await messageFlow(database, new Date(start))).toEqual([]);
  await database.transaction(async (sql) => {
    for (let minute = -300; minute < 600; minute++) {
      const receivedAt = new Date(start + (minute % 10 === 9 ? -1000 : minute) * 60_000).toISOString();
      await appendEntry(sql, { source: "queue", region: "production", receivedAt, encoding: "037", recordCount: 2 });
    }
  });
  setTime(start + 60_000);
  await ingest(sample("OCMOPA"));
  const expected = Array.from({ length: 60 }, (_, index) => ({ at: new Date(start + index * 600_000), messages: 18 }));
  expect(await messageFlow(database, new Date(start))).toEqual(expected);
});
