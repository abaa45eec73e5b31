import { expect, it, vi } from "vitest";
import { EFFECTS } from "../../../../src/outbound/answers/table.js";
import { afterTest, setEnv } from "../../../support/scratch.js";
import { NO_ACCEPTANCE, NO_ALARM, SENT_TWICE, runHistory } from "./history.js";
import { memoryJournal } from "./memory-journal.js";

vi.mock("../../../../src/pickup/local-folder.js", async (original) => ({
  ...(await original()),
  localFolder: (await import("./dtc.js")).folderOnWire,
}));

/** `HISTORIES=50000 STEPS=30 SEED=7` makes a campaign of it. */
const HISTORIES = Number(process.env.HISTORIES ?? 2000);
const STEPS = Number(process.env.STEPS ?? 8);
const FIRST = Number(process.env.SEED ?? 0) * 1_000_000;

async function* histories() {
  setEnv({ DTCLINK_CF2_PASSWORD: "PW1234" });
  const journal = await memoryJournal();
  for (let seed = FIRST; seed < FIRST + HISTORIES; seed++) yield await runHistory(journal, seed, STEPS);
}

it("never sends twice, accepts with no acceptance, or is silent about a refusal", { timeout: 0 }, async () => {
  const stories = [];
  let [accepted, refused] = [0, 0];
  for await (const { story, files } of histories()) {
    if (story) stories.push(story);
    accepted += files.filter((each) => each.accepted).length;
    refused += files.filter((each) => each.refused).length;
  }
  expect(stories).toEqual([]);
  expect(Math.min(accepted, refused)).toBeGreaterThan(HISTORIES / 5);
});

it.each([
  ["drops the acceptance of what is cancelled", "cancelled", { accepted: {} }, SENT_TWICE],
  ["takes a receipt for an acceptance", "sent", { received: { state: "accepted" } }, NO_ACCEPTANCE],
  ["takes an unknown status for an acceptance", "sent", { unknown: { state: "accepted" } }, NO_ACCEPTANCE],
  ["drops the refusal of what is cancelled", "cancelled", { refused: {} }, NO_ALARM],
])("catches a table that %s", async (_, state, fault, rule) => {
  const sound = EFFECTS[state];
  EFFECTS[state] = { ...sound, ...fault };
  afterTest(() => (EFFECTS[state] = sound));
  let caught = false;
  for await (const { broken } of histories()) if ((caught = broken === rule)) break;
  expect(caught).toBe(true);
});
