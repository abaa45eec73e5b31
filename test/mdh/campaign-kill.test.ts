/** Host faults and SIGKILL at random. `RUNS=200` is the full campaign. */
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { MdhHost } from "../../src/simulator/mdh/host.js";
import { sampleMailbox } from "../../src/simulator/mdh/mailbox.js";
import { serveMdh } from "../../src/simulator/mdh/server.js";
import { Random } from "../../src/simulator/random.js";
import { delivered, start } from "../support/command.js";
import { PASSWORD, USER, mdhConfig } from "../support/mdh.js";
import { afterTest, scratch } from "../support/scratch.js";

const seeds = Array.from(
  { length: Number(process.env.RUNS ?? 6) },
  (_, index) => Number(process.env.SEED ?? 1) + index,
);

it.each(seeds)("seed %i ends with the mailbox delivered once and in order", async (seed) => {
  const random = new Random(seed);
  const some = (most: number, limit: number) =>
    Array.from({ length: random.below(most + 1) }, () => 1 + random.below(limit));
  const destinations = 1 + random.below(3);
  const mailbox = sampleMailbox({
    messages: 300,
    seed,
    user: USER,
    day: "2026-12-18",
    destinations,
    newDayAt: some(1, 300)[0],
  });
  const stream = ({ controlNumber, destination }) => `${controlNumber}-${USER}-${destination}`;
  // Nothing shows that the last of a run of numbers was skipped.
  const skip = some(3, 300).filter(
    (number) => mailbox.slice(number).filter((later) => stream(later) === stream(mailbox[number - 1])).length > 3,
  );
  const host = new MdhHost({
    user: USER,
    password: PASSWORD,
    mailbox,
    skip,
    failAt: some(2, 60),
    dropAt: some(2, 60),
    stallAt: some(1, 60),
    corruptAt: some(1, 60),
    repeatEvery: random.pick([undefined, 3, 17]),
    refuse: some(1, 1).map(() => random.pick(["02:D", "04:P", "08:M", "08:B", "91:P"])),
    inputStatus: random.oneIn(4),
    binaryLengths: random.oneIn(2),
  });

  let [onBlock, blocksLeft] = [() => {}, Infinity];
  const converse = host.converse.bind(host);
  host.converse = () => {
    const answer = converse();
    return function* (block) {
      for (const reply of answer(block)) {
        yield reply;
        if (--blocksLeft === 0) onBlock();
      }
    };
  };
  const { port, close } = await serveMdh(host, { confirm: !random.oneIn(4) });
  afterTest(close);
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify(
      mdhConfig(port, { timeoutSeconds: 0.5, destinations: ["01", "02", "03"].slice(0, destinations) }),
    ),
  });

  for (let kills = 1 + random.below(3), status; status !== 0; kills--) {
    expect(kills).toBeGreaterThan(-8);
    const { child, ended } = start(["pickup", "mailbox"], { cwd, env: { MDH_PASSWORD: PASSWORD } });
    const delay = random.pick([0, 1, 2, 5, 40, 80]);
    blocksLeft = kills > 0 ? 1 + random.below(40) : Infinity;
    onBlock = () => void sleep(delay).then(() => child.kill("SIGKILL"));
    const result = await ended;
    expect(result.signal ?? result.status, result.stderr).toBeOneOf(["SIGKILL", 0, 1, 3]);
    status = result.status;
  }

  const ids = delivered(cwd).map(({ id }) => id);
  const expected = mailbox.map((letter) => `${stream(letter)}-${String(letter.sequence).padStart(6, "0")}`);
  // Between destinations, a message that was skipped has no place but the one that its own numbers give it.
  const parts = skip.length > 0 && destinations > 1 ? ["-01-", "-02-", "-03-"] : [""];
  for (const part of parts)
    expect(ids.filter((id) => id.includes(part))).toEqual(expected.filter((id) => id.includes(part)));
  expect(host.complaints).toEqual([]);
});
