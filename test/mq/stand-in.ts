import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const LIBRARY_FOLDER = here("../../node_modules/.cache/mq-stand-in");

export const QUEUES = ["DTC.OUT", "DTC.IN", "DTCLINK.SYNC", "DTCLINK.RECORDS", "MDH.REQUEST", "MDH.REPLY"];

export function buildStandIn() {
  mkdirSync(LIBRARY_FOLDER, { recursive: true });
  const headers = ["src/unix", "src"].map((folder) => `-I${here(`../../node_modules/ibmmq/${folder}`)}`);
  execFileSync(
    "cc",
    [
      "-shared",
      "-fPIC",
      "-O2",
      "-Wall",
      "-Werror",
      ...headers,
      here("libmqm.c"),
      "-o",
      join(LIBRARY_FOLDER, "libmqm_r.so"),
    ],
    { stdio: "inherit" },
  );
}

/** Makes a queue manager named QM1 in the folder, and gives the environment that leads the binding to it. */
export function createStandIn(folder: string) {
  for (const queue of QUEUES) writeFileSync(join(folder, `${queue}.queue`), "");
  return { MQ_STANDIN: folder, LD_LIBRARY_PATH: LIBRARY_FOLDER, MQIJS_PREFER_INSTALLED_LIBRARY: "1" };
}
