/** DTC's side of a long run: files, a mailbox and a queue that keep filling, with a note of all that went in. */
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeStream } from "../../src/index.js";
import type { Random } from "../../src/simulator/random.js";
import { sample } from "../support/dtc-files.js";
import { PASSWORD, mdhConfig, message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { setEnv } from "../support/scratch.js";
import { mailbox } from "./mailbox.js";

/** What is compared of a delivered record. */
export const essence = (record) => record.text ?? JSON.stringify(record.fields);

type Drop = (name: string, bytes: Buffer) => void;

export function into(folder: string): Drop {
  return (name, bytes) => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, ".part"), bytes);
    renameSync(join(folder, ".part"), join(folder, name));
  };
}

export async function traffic(random: Random) {
  const manager = standIn();
  // Nothing takes the submissions off their queue until the run is over.
  manager.alter("DTC.IN", { MAXDEPTH: 1_000_000 });
  const mailboxes = { mailbox: await mailbox("LETTER"), rehearsal: await mailbox("TEST LETTER") };
  setEnv({ MDH_PASSWORD: PASSWORD });
  /** By source, in order. */
  const expected: Record<string, string[]> = { mailbox: mailboxes.mailbox.bodies, queue: [] };
  let files = 0;

  return {
    manager,
    expected,
    mailboxes,
    mdhSource: (port = mailboxes.mailbox.port) => mdhConfig(port, { pollSeconds: 1, timeoutSeconds: 5 }).sources[0],
    mqSource: { name: "queue", kind: "mq", ...manager.config, queue: "DTC.OUT", timeoutSeconds: 10 },

    /** The same file goes to each of the sources. One in three comes a second time, on its backup tape. */
    async file(sources: Record<string, Drop>) {
      const name = ["OCMOPA", "DRSPRO", "EODMMI"][random.below(3)];
      const options = { seed: files, count: 1 + random.below(60) };
      const copies = [
        sample(name, options),
        ...(random.below(3) === 0 ? [sample(name, { ...options, form: "ccf2-tape" })] : []),
      ];
      for (const [source, drop] of Object.entries(sources)) {
        for (const bytes of copies) drop(`file${String(++files).padStart(6, "0")}`, bytes);
        for await (const record of decodeStream([copies[0]])) (expected[source] ??= []).push(essence(record));
      }
    },

    /** One of them comes a second time, as a replay. */
    async messages(count: number) {
      const bodies = Array.from({ length: count }, () => {
        const sequence = expected.queue.push(`MESSAGE ${expected.queue.length + 1}`);
        return message(sequence, { destination: "02", body: `MESSAGE ${sequence}` });
      });
      await manager.put("DTC.OUT", [
        ...bodies.map((each) => behindHeader([each])),
        behindHeader([bodies[0]], { kind: "R2" }),
      ]);
    },
  };
}

/** What is wrong with a series, if anything. */
export function differences(what: string, expected: string[], found: string[]) {
  const at = expected.findIndex((each, index) => each !== found[index]);
  if (at < 0 && found.length === expected.length) return [];
  const [wanted, seen] = [new Set(expected), new Set(found)];
  const lost = expected.filter((each) => !seen.has(each)).length;
  const repeated = found.length - seen.size - (expected.length - wanted.size);
  return [
    `${what}: ${lost} lost, ${repeated} repeated; the first out of place is number ${(at < 0 ? expected.length : at) + 1} of ${expected.length}.`,
  ];
}
