/** DTC's side of a long run: files, a mailbox and a queue that keep filling, with a note of all that went in. */
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeStream } from "../../src/index.js";
import { MdhHost } from "../../src/simulator/mdh-host.js";
import { serveMdh } from "../../src/simulator/mdh-server.js";
import type { Random } from "../../src/simulator/random.js";
import { ebcdic } from "../support/bytes.js";
import { sample } from "../support/dtc-files.js";
import { CONTROL, PASSWORD, USER, mdhConfig, message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { afterTest, setEnv } from "../support/scratch.js";

/** What is compared of a delivered record. */
export const essence = (record) => record.text ?? JSON.stringify(record.fields);

export async function traffic(random: Random) {
  const manager = standIn();
  const mailbox = [];
  const server = await serveMdh(new MdhHost({ user: USER, password: PASSWORD, mailbox, repeatEvery: 17 }));
  afterTest(() => server.close());
  setEnv({ MDH_PASSWORD: PASSWORD });
  /** By source, in order. */
  const expected: Record<string, string[]> = { mailbox: [], queue: [] };
  let files = 0;

  function drop(folder: string, bytes: Buffer) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, ".part"), bytes);
    renameSync(join(folder, ".part"), join(folder, `file${String(++files).padStart(6, "0")}`));
  }

  return {
    manager,
    expected,
    mdhPort: server.port,
    mdhSource: (port = server.port) => mdhConfig(port, { pollSeconds: 1, timeoutSeconds: 5 }).sources[0],
    mqSource: { name: "queue", kind: "mq", ...manager.config, queue: "DTC.OUT", timeoutSeconds: 10 },

    /** One in three comes a second time, on its backup tape. */
    async file(source: string, folder: string) {
      const [name, options] = [
        ["OCMOPA", "DRSPRO", "EODMMI"][random.below(3)],
        { seed: files, count: 1 + random.below(60) },
      ];
      drop(folder, sample(name, options));
      if (random.below(3) === 0) drop(folder, sample(name, { ...options, form: "ccf2-tape" }));
      for await (const record of decodeStream([sample(name, options)])) (expected[source] ??= []).push(essence(record));
    },

    letters(count: number) {
      for (let left = count; left > 0; left--) {
        const number = expected.mailbox.push(`LETTER ${mailbox.length + 1}`);
        mailbox.push({
          number,
          sequence: number,
          controlNumber: CONTROL,
          account: USER,
          destination: "01",
          body: ebcdic(`LETTER ${number}`),
        });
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
