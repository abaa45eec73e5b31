import { expect, it } from "vitest";
import { ANSWERING } from "../../../src/outbound/answers/functions.js";
import { EFFECTS, findingOf } from "../../../src/outbound/answers/table.js";
import { INPUT_FUNCTIONS } from "../../../src/outbound/functions.js";

const STATES = Object.keys(EFFECTS);

it("has a declaration for each function that can be sent", () => {
  expect(Object.keys(ANSWERING).sort()).toEqual(INPUT_FUNCTIONS.map(({ dtc }) => dtc.name).sort());
});

it.each([
  ["yes", undefined, 1, 0, "accepted"],
  ["yes", undefined, 2, 0, "received"],
  ["yes", undefined, 1, 1, "received"],
  ["not yet", undefined, 1, 0, "received"],
  ["not yet", "no", 0, 1, "repeated"],
  ["yes", "yes", 1, 0, "repeated"],
  ["no", "yes", 0, 0, "contradicted"],
  ["yes", "no", 0, 2, "contradicted"],
  ["yes", "no", 1, 1, "reprieved"],
  ["yes", "no", 0, 1, "accepted"],
])("takes %s after %s, with %i unanswered and %i refused, for %s", (word, earlier, unanswered, refused, finding) => {
  expect(findingOf(word, { word: earlier, unanswered, refused })).toBe(finding);
});

it.each(STATES)("leaves what is %s as it is, with an alarm, for an unknown status or a contradiction", (state) => {
  for (const effect of [EFFECTS[state].unknown, EFFECTS[state].contradicted])
    expect([effect.state, effect.alarm]).toEqual([undefined, true]);
});

it.each(STATES)("accepts what is %s on an acceptance alone, and raises an alarm for every refusal", (state) => {
  const accepting = Object.entries(EFFECTS[state]).filter(([, effect]) => effect.state === "accepted");
  expect(accepting.map(([finding]) => finding)).toEqual(state === "accepted" ? [] : ["accepted"]);
  expect(EFFECTS[state].refused.alarm).toBe(true);
});
