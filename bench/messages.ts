/** Deliver orders from the journal to JSON Lines. `EARLIER` may name the `main.js` of another build, to race as well. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { defaultEbcdic } from "../src/codec/code-page.js";
import { MdhHost } from "../src/simulator/mdh/host.js";
import { sampleMailbox } from "../src/simulator/mdh/mailbox.js";
import { LOOPBACK, serveMdh } from "../src/simulator/mdh/server.js";
import type { Measure } from "./harness.js";
import { MAIN, folder, race, remove, report, timed } from "./harness.js";

const ORDERS = 100_000;
const USER = "00000161";

/** Fills a journal of the build's own, and gives the work to be timed. */
async function replayer(main: string, state: string, port: number): Promise<(more?: object) => Promise<Measure>> {
  const run = (config: object, ...args: string[]): Promise<Measure> => {
    writeFileSync(join(folder, "messages.yaml"), JSON.stringify({ state, ...config }));
    return timed({
      command: [process.execPath, main, ...args, "--quiet", "--config", "messages.yaml"],
      env: { PASSWORD: "REHEARSE" },
    });
  };
  const source = {
    name: "mailbox",
    kind: "mdh",
    host: LOOPBACK,
    port,
    tls: false,
    user: USER,
    password: { env: "PASSWORD" },
  };
  await run({ sources: [source], consumers: [] }, "pickup", "mailbox");
  return (more = {}) => run(more, "replay", "--from", "start").finally(() => remove("out"));
}

export async function messages(): Promise<void> {
  const day = sampleMailbox({ messages: 20_000, seed: 1, user: USER, day: "2026-12-18", settlement: true });
  const orders = day.filter(({ body }) => body[0] === defaultEbcdic().byteOf("D"));
  const mailbox = Array.from({ length: ORDERS }, (_, at) => ({
    ...orders[at % orders.length]!,
    number: at + 1,
    sequence: at + 1,
  }));
  const server = await serveMdh(new MdhHost({ user: USER, password: "REHEARSE", mailbox }), { port: 0, confirm: true });
  try {
    const replay = await replayer(MAIN, "state", server.port);
    const earlier = process.env.EARLIER && (await replayer(process.env.EARLIER, "earlier", server.port));
    const times = await race({ decoded: () => replay({ catalog: 2 }), unknown: replay, ...(earlier && { earlier }) });
    report(`${ORDERS} deliver orders to JSON Lines`, times.decoded, "the same as unknown", times.unknown, 1);
    if (times.earlier) report("  the same", times.decoded, "unknown, in the earlier build", times.earlier, 1);
  } finally {
    await server.close();
    remove("state", "earlier");
  }
}
