/** An MDH host for a long run. It leaves out some numbers until they are asked for, and can be put past its cutoff. */
import { MdhHost } from "../../src/simulator/mdh/host.js";
import { serveMdh } from "../../src/simulator/mdh/server.js";
import { ebcdic } from "../support/bytes.js";
import { CONTROL, PASSWORD, USER } from "../support/mdh.js";
import { afterTest } from "../support/scratch.js";

const LETTERS_AT_ONCE = 20;
/** Never the last of a lot, since nothing would show that it is missing. */
const SKIPPED = Array.from({ length: 5000 }, (_, lot) => lot * 3 * LETTERS_AT_ONCE + 1 + (lot % (LETTERS_AT_ONCE - 3)));
const END = ebcdic("END ");

/** Every mailbox uses the same numbers. `word` makes its messages its own. */
export async function mailbox(word: string) {
  const letters = [];
  const signon = { user: USER, password: PASSWORD, mailbox: letters };
  const host = new MdhHost({ ...signon, repeatEvery: 17, skip: SKIPPED });
  let [endsLeft, closedMs, closedUntil] = [Infinity, 0, 0];
  const counts = { cutoffs: 0 };
  const converse = host.converse.bind(host);
  host.converse = () => {
    if (Date.now() < closedUntil) return (counts.cutoffs++, new MdhHost({ ...signon, refuse: ["04:B"] }).converse());
    const answer = converse();
    return function* (block) {
      for (const reply of answer(block)) {
        if (reply.kind !== "data" || !reply.block.subarray(-4).equals(END) || --endsLeft !== 0) yield reply;
        else return ((closedUntil = Date.now() + closedMs), yield { kind: "drop" });
      }
    };
  };
  const server = await serveMdh(host);
  afterTest(() => server.close());
  const bodies: string[] = [];
  return {
    port: server.port,
    bodies,
    counts,
    fill() {
      for (let left = LETTERS_AT_ONCE; left > 0; left--) {
        const number = bodies.push(`${word} ${bodies.length + 1}`);
        const body = ebcdic(bodies.at(-1));
        letters.push({ number, sequence: number, controlNumber: CONTROL, account: USER, destination: "01", body });
      }
    },
    /** The line drops in place of the END after so many, and the mailbox is then past its cutoff for a while. */
    cutOff: (ends: number, ms: number) => void ([endsLeft, closedMs] = [ends + 1, ms]),
  };
}
