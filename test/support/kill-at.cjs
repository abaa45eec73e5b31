// Loaded into the command. It counts the moments before and after each step that lasts, and dies at number KILL_AT.
const { ChildProcess } = require("node:child_process");
const files = require("node:fs/promises");
const Database = require("better-sqlite3");

let left = Number(process.env.KILL_AT);
const moment = () => --left === 0 && process.kill(process.pid, "SIGKILL");

const statement = Object.getPrototypeOf(new Database(":memory:").prepare("SELECT 1"));
const { run } = statement;
statement.run = function (...values) {
  if (this.source === "COMMIT") moment();
  const result = run.apply(this, values);
  if (this.source === "COMMIT") moment();
  return result;
};

for (const name of ["writeFile", "rename"]) {
  const original = files[name];
  files[name] = (...args) => original(...args).finally(moment);
}
require("node:module").syncBuiltinESMExports();

// Each answer from the process that holds the MQ connection.
const { emit } = ChildProcess.prototype;
ChildProcess.prototype.emit = function (event, ...args) {
  if (event === "message") moment();
  return emit.call(this, event, ...args);
};
