import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { checked } from "../support/encoding.js";

/** As release 4dde960 computes them. Where its records were wrong, only the digest of the rows is left to match. */
const RELEASED = {
  "aneinp.csv": [
    "e051bf3621c7618c0ad1aa0143929e72cad05ec1a033cb66d4ed2fd8727537dc",
    "20b055785fb85656b324a5b2cec234f635516230d5e5eff9470bde52e432c6d67",
  ],
  "bdsdep.jsonl": [
    "c8faab15dbca44be9821dbedb507b1db425d1ddafecde6820c630945654ed8c7",
    "e68909420b4f2c9ac6d220947095ec83561b509bc09b4c9aa96d69ea0603feb2",
  ],
  "cf2dar.csv": [
    "a400ef4176d5cf40f00486261c0417bac54026ec15ae8282e94af32c7bad335e",
    "1af12894b1ece9756f65bd973e2675386a93633e23adfd7ebc5b993e94c6892d8",
  ],
  "drsdoi.csv": [
    "1e0dcceec656e4f20242d842238bd9f61574e667263dc25f6ed906bf50df9e4f",
    "149b6ab3b797c97e36303654a8dc214e9c00aed63ae270540d24969507d6f295a",
  ],
  "iidata.jsonl": [
    "efb6e962961e510310d784c5d6eef601cde16d0bda42060daacfa86e53d327f7",
    "29589729d98985d335c2be46af0b056c8899bd1d02e104ab82c090a695300988d",
  ],
  "mmicdi.jsonl": [
    "c999d99d3131dbb4b60dd6c37a5b7d2d69cd637c36937dd294638ee930914062",
    "255f3c42ec53456725f9001626247b1d7c35ab7e00cb9598064a21dcbebf9feb8",
  ],
  "mt530.csv": [
    "e1865eede3dca085c1a99dd2aaa3150d15e8aff771d20a0bed38ed37fa2a4bed",
    "1f3f38e87bda92c035530afef32432ace0bc186ff4f5d5937ea4be51c8f68d1d9",
  ],
  "a numeric MMB reference": ["5bd3556855b05a1eb9c29d76a45e04f9d9b3f5ccb774dd698536038c2954c452"],
  "an IIDATA cancellation in small letters": ["68c8fe2d80c9fc205777f0628e53f56f3508202fbf9d345403ef55d29ea9e101"],
};

const released = (file: string) => readFileSync(`test/released/4dde960/input/${file}`, "utf8");
const CHANGED = {
  "a numeric MMB reference": [
    "MMICDI",
    released("mmicdi.jsonl").replace('"issuingAgent"', '"transactionNumber":"42",$&'),
  ],
  "an IIDATA cancellation in small letters": [
    "IIDATA",
    released("iidata.jsonl")
      .split("\n")[0]
      .replace('"transactionType":"1"', '"transactionType":"3","reason":"011"')
      .replace("USD", "usd"),
  ],
};

it.each(Object.entries(RELEASED))("knows %s by the digests that journals hold", async (title, expected) => {
  const [name, content] = CHANGED[title] ?? [title.split(".")[0], released(title)];
  expect((await checked(name, content)).digests.slice(0, expected.length)).toEqual(expected);
});

it("knows a cancellation in small letters by the records of its twin in capitals", async () => {
  const [name, content] = CHANGED["an IIDATA cancellation in small letters"];
  expect((await checked(name, content)).digests[1]).toBe(
    (await checked(name, content.replace("usd", "USD"))).digests[1],
  );
});

it("knows a file with its days first as its twin", async () => {
  const dayFirst = released("cf2dar.csv").replace(/(\d{4})-(\d\d)-(\d\d)/g, "$3/$2/$1");
  expect((await checked("CF2DAR", dayFirst, { dates: "dmy" })).digests).toEqual(RELEASED["cf2dar.csv"]);
});
