/** The consumers that need no server. The others run the same contract beside their own tests. */
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inProcess } from "../../src/delivery/in-process.js";
import { delivered } from "../support/command.js";
import { webhook } from "../support/webhook.js";
import { consumerContract } from "./contract.js";

consumerContract(
  "jsonl",
  (folder) => {
    const path = join(folder, "out");
    return {
      config: { kind: "jsonl", path },
      read: () => (existsSync(path) ? delivered(folder) : []),
      spoil: () => (writeFileSync(path, ""), () => rmSync(path)),
    };
  },
  { parks: false, replay: "again" },
);

consumerContract(
  "webhook",
  async () => {
    const { config, answers, taken } = await webhook();
    return { config, read: taken, spoil: () => (answers.push([403]), () => answers.splice(0)) };
  },
  { parks: true, replay: "again", checkSeesSpoiling: false },
);

consumerContract(
  "in-process",
  () => {
    const given = [];
    let failing = false;
    const handle = (records) => (failing ? Promise.reject(new Error("not now")) : void given.push(...records));
    return {
      handler: (wishes) => inProcess({ ...wishes, handle }),
      read: () => given,
      spoil: () => ((failing = true), () => (failing = false)),
    };
  },
  { parks: false, replay: "again" },
);
