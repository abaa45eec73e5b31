// Loaded into the command. It counts the statements and rows that it sends to PostgreSQL, and dies after number KILL_AT.
const { Socket } = require("node:net");

let left = Number(process.env.KILL_AT);
const moment = () => --left === 0 && process.kill(process.pid, "SIGKILL");

for (const name of ["_write", "_writev"]) {
  const original = Socket.prototype[name];
  Socket.prototype[name] = function (...args) {
    // What only reads changes nothing, so there is no new place to die after it.
    const data = name === "_write" ? [args[0]] : args[0].map(({ chunk }) => chunk);
    const lasts =
      this.remotePort && data.some((each) => each.length > 5000 || /COMMIT\0|INSERT INTO|CREATE /.test(each));
    original.apply(this, args);
    if (lasts) moment();
  };
}
