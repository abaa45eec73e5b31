/** The process that holds one MQ connection. If it dies, the queue manager backs out its unit of work. */
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type * as Mq from "ibmmq";
import { codeOf } from "../errors.js";
import { Binding, failureOf } from "./binding.js";
import type { Failure, Request, Response } from "./protocol.js";

// The main thread may be blocked in a verb when the parent dies, so another thread watches for that.
const WATCHDOG = `
  const { workerData: parent } = require("node:worker_threads");
  setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGKILL"), 50);`;
new Worker(WATCHDOG, { eval: true, workerData: Number(process.argv[2]) }).unref();
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
// A signal to the whole process group is for the parent, which needs this connection to finish its batch.
process.on("SIGINT", () => undefined).on("SIGTERM", () => undefined);

// The binding makes an Error for every call, even one that succeeds. Its stack trace is most of the cost of a get.
Error.stackTraceLimit = 0;

function load(): Binding | Failure {
  try {
    return new Binding(createRequire(import.meta.url)("ibmmq") as typeof Mq);
  } catch (error) {
    // Without IBM's library, the package throws a plain object.
    const message = error instanceof Error ? error.message : String((error as { message?: unknown }).message);
    return { missing: codeOf(error) === "MODULE_NOT_FOUND" ? "package" : "library", message };
  }
}

const binding = load();

function answer({ verb, args }: Request): Response {
  if (!(binding instanceof Binding)) return { failure: binding };
  try {
    return { value: (binding[verb] as (...all: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

let idleMs: number | undefined;
let idle: NodeJS.Timeout | undefined;

process.on("message", (request: Request) => {
  clearTimeout(idle);
  if (request.verb === "connect") ({ idleMs } = request.args[0]);
  process.send?.(answer(request));
  if (idleMs !== undefined) idle = setTimeout(() => process.kill(process.pid, "SIGKILL"), idleMs);
});
