import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const SOURCES = readdirSync(here("libmqm")).map((name) => here(`libmqm/${name}`));
/** Named for its sources, so that it is built only when they change. */
const LIBRARY_FOLDER = here(
  `../../node_modules/.cache/mq-stand-in-${hash("sha256", SOURCES.map((path) => readFileSync(path)).join()).slice(0, 12)}`,
);
export const LIBRARY = join(LIBRARY_FOLDER, "libmqm_r.so");

export const QUEUES = ["DTC.OUT", "DTC.IN", "DTCLINK.SYNC", "DTCLINK.RECORDS", "MDH.REQUEST", "MDH.REPLY"];

export function buildStandIn() {
  if (existsSync(LIBRARY)) return;
  mkdirSync(LIBRARY_FOLDER, { recursive: true });
  const headers = ["src/unix", "src"].map((folder) => `-I${here(`../../node_modules/ibmmq/${folder}`)}`);
  const [sources, partial] = [SOURCES.filter((path) => path.endsWith(".c")), `${LIBRARY}.${process.pid}`];
  const flags = ["-shared", "-fPIC", "-O2", "-Wall", "-Werror"];
  execFileSync("cc", [...flags, ...headers, ...sources, "-o", partial], { stdio: "inherit" });
  renameSync(partial, LIBRARY);
}

/** Makes a queue manager named QM1 in the folder, and gives the environment that leads the binding to it. */
export function createStandIn(folder: string) {
  for (const queue of QUEUES) writeFileSync(join(folder, `${queue}.queue`), "");
  return { MQ_STANDIN: folder, LD_LIBRARY_PATH: LIBRARY_FOLDER, MQIJS_PREFER_INSTALLED_LIBRARY: "1" };
}

/** Mostly MQSC's words. Whatever is not set has IBM's default. */
export interface Attributes {
  /** Of a queue, a queue manager or a channel. A channel table's channel is named CCDT. */
  MAXMSGL?: number;
  /** Of a queue or a queue manager: the right that the user lacks. */
  DENY?: "GET" | "PUT" | "INQ";
  /** Of a queue. */
  MAXDEPTH?: number;
  GET?: "ENABLED" | "DISABLED";
  PUT?: "ENABLED" | "DISABLED";
  TYPE?: "QREMOTE";
  /** Of a cluster queue: the queues that stand for its instances, and whether puts stay with one. */
  INSTANCES?: string[];
  DEFBIND?: "OPEN" | "NOTFIXED";
  /** Of a queue manager. Those with one QSGNAME share all their queues. */
  MAXUMSGS?: number;
  MAXHANDS?: number;
  PLATFORM?: "ZOS";
  QMNAME?: string;
  QSGNAME?: string;
  /** Of the name that a client asks for, such as `*GROUP`: the queue managers that it reaches in turn. */
  REACHES?: string[];
}

/** It holds for connections made afterwards. */
export function alter(folder: string, object: string, attributes: Attributes) {
  for (const [key, value] of Object.entries(attributes))
    appendFileSync(join(folder, "attributes"), `${object} ${key} ${String(value)}\n`);
}
