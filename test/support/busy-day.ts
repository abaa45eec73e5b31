import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { arrivalOf } from "../../src/messages/arrival.js";
import { MessageIntake } from "../../src/messages/intake.js";
import { readInputFile } from "../../src/outbound/read/input.js";
import { readPickups } from "../../src/service/intake/pickups.js";
import { submit } from "../../src/service/sending/submit.js";
import { readStatus } from "../../src/service/status/read.js";
import { serveStatus } from "../../src/service/status/routes.js";
import { MdhHost } from "../../src/simulator/mdh/host.js";
import { sampleMailbox } from "../../src/simulator/mdh/mailbox.js";
import { serveMdh } from "../../src/simulator/mdh/server.js";
import { byHand, testContext } from "./context.js";
import { sample } from "./dtc-files.js";
import { PAYMENTS } from "./inputs.js";
import { CONTROL, PASSWORD, USER, mdhConfig, message } from "./mdh.js";
import { afterTest, setEnv } from "./scratch.js";
import { webhook } from "./webhook.js";

/** How many messages come in each, from 06:00. */
const HALF_HOURS = [2, 3, 6, 9, 14, 22, 30, 34, 28, 24, 20, 17, 15, 16, 21, 27, 36, 48, 40, 18, 8, 3];

/** The status page in the middle of a day on which a little of everything has gone wrong. */
export async function busyDay(damagedName = "DWAP14.dat") {
  setEnv({ MDH_PASSWORD: PASSWORD, DTCLINK_CF2_PASSWORD: "PW1234" });
  const mailbox = sampleMailbox({ messages: 1800, seed: 1, user: USER, day: "2026-12-18" });
  const host = await serveMdh(new MdhHost({ user: USER, password: PASSWORD, mailbox, lose: [1207] }));
  afterTest(() => host.close());
  const functions = ["DWAP", "DTFTAP", "ELISMD", "EODMMI", "RFCMMI"];
  const { context, folder, setTime } = await testContext({
    sources: [
      { name: "ndm", kind: "folder", path: "in", outgoing: "up", settleSeconds: 0, functions },
      ...mdhConfig(host.port).sources,
    ],
    consumers: [
      { name: "archive", kind: "jsonl", path: "out" },
      { ...(await webhook()).config, name: "dwac", functions: ["DWAP"] },
    ],
    http: { port: 0 },
  });
  const turn = await byHand(context);
  setTime("2026-12-17T17:00-05:00");
  await turn();
  const intake = new MessageIntake(context.journal.database, "queue", context.log, context.now, "production");
  let number = 0;
  for (const [index, count] of HALF_HOURS.entries()) {
    setTime(Date.parse("2026-12-18T06:05-05:00") + index * 1_800_000);
    const messages = Array.from({ length: count }, () => message(++number, { destination: "07" }));
    await intake.commit(
      "queue",
      messages.map((bytes) => arrivalOf({ bytes, encoding: "037", controlNumber: CONTROL })),
    );
  }
  setTime("2026-12-18T16:42-05:00");
  mkdirSync(join(folder, "in"), { recursive: true });
  for (const [seed, { function: name, day, dates, snapshot = "05:00", state }] of (
    await readPickups(context)
  ).entries()) {
    const file = sample(name, { seed, day: dates[0], time: `${snapshot}:00` });
    if (day < "2026-12-17" || state === "upcoming" || name === "RFCMMI" || `${name} ${day}` === "DWAP22 2026-12-18")
      continue;
    const damaged = `${name} ${day}` === "DWAP14 2026-12-18";
    writeFileSync(
      join(folder, "in", damaged ? damagedName : `${name}.${seed}.dat`),
      damaged ? file.subarray(0, -250) : file,
    );
  }
  const rows = {
    name: "payments.csv",
    addTo: (batch) => readInputFile(Readable.from([Buffer.from(PAYMENTS)]), "", batch),
  };
  await submit(context, "CF2DAR", rows, { to: "ndm", mode: "production", signon: "0161" });
  await turn();
  const { url, close } = await serveStatus(context, context.config.http, () => undefined);
  afterTest(close);
  return { url, folder, status: () => readStatus(context) };
}
