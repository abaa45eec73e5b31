/** Real servers from Debian's packages, each on a loopback port of its own. A missing one is a failure. */
import { execFileSync, spawn } from "node:child_process";
import { hash } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterTest, scratch } from "./scratch.js";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function until(what: string, test: () => unknown, seconds = 60) {
  let cause;
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(50)) {
    try {
      if (await test()) return;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`Gave up waiting for ${what}.`, { cause });
}

async function isListening(port: number) {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect").finally(() => socket.destroy());
}

export function program(name: string, debianPackage: string, more: string[] = []) {
  const found = [...more, ...process.env.PATH.split(":"), "/usr/sbin"]
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!found) throw new Error(`${name} is not installed. On Debian: apt-get install ${debianPackage}`);
  return found;
}

/** A process that can be stopped and started again. */
async function server(command: string[], isUp: () => unknown, lastSignal: string, options = {}) {
  let child, ended;
  const control = {
    async start() {
      child = spawn(command[0], command.slice(1), { ...options, stdio: "ignore" });
      ended = once(child, "exit");
      await until(command[0], isUp);
    },
    async stop(signal = lastSignal) {
      child.kill(signal);
      await ended;
    },
  };
  afterTest(() => control.stop());
  await control.start();
  return control;
}

export async function psql(url: string, statement: string) {
  const client = new (await import("pg")).default.Client(url).on("error", () => {});
  await client.connect();
  return (await client.query(statement).finally(() => client.end())).rows;
}

/** One for each key, in the server at `base`. */
export async function newDatabase(base: string, key: string = String(Math.random())) {
  const name = `test_${hash("sha256", key).slice(0, 16)}`;
  await psql(base, `CREATE DATABASE ${name}`).catch((error) => error.code === "42P04" || Promise.reject(error));
  return base.replace(/[^/]*$/, name);
}

/** `stop` is a crash: nothing is checkpointed. */
export async function postgres(tls?: { cert: Buffer; key: Buffer }) {
  const root = "/usr/lib/postgresql";
  const folders = existsSync(root)
    ? readdirSync(root)
        .map((version) => join(root, version, "bin"))
        .reverse()
    : [];
  const [initdb, binary] = ["initdb", "postgres"].map((name) => program(name, "postgresql", folders));
  const [folder, port] = [scratch(), await freePort()];
  // It refuses to run as root.
  const [uid, gid] = ["-u", "-g"].map((flag) =>
    Number(execFileSync("id", process.getuid() === 0 ? [flag, "postgres"] : [flag])),
  );
  chownSync(folder, uid, gid);
  const options = { uid, gid, cwd: folder };
  execFileSync(initdb, ["-D", "data", "-U", "dtclink", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"], {
    ...options,
    stdio: "pipe",
  });
  const url = `postgres://dtclink@127.0.0.1:${port}/postgres`;
  const command = [binary, "-D", "data", "-p", String(port), "-h", "127.0.0.1", "-k", ""];
  if (tls) {
    for (const [name, bytes] of Object.entries({ "server.crt": tls.cert, "server.key": tls.key })) {
      writeFileSync(join(folder, "data", name), bytes, { mode: 0o600 });
      chownSync(join(folder, "data", name), uid, gid);
    }
    command.push("-c", "ssl=on");
  }
  return { url, port, ...(await server(command, () => psql(url, "SELECT 1"), "SIGQUIT", options)) };
}

export async function nats(flags: string[] = []) {
  const port = await freePort();
  const command = [
    program("nats-server", "nats-server"),
    "-a",
    "127.0.0.1",
    "-p",
    String(port),
    "-js",
    "-sd",
    scratch(),
    ...flags,
  ];
  return { url: `nats://127.0.0.1:${port}`, port, ...(await server(command, () => isListening(port), "SIGTERM")) };
}

/** `config` is the keys of an sftp source that logs on to it, and `root` the folder in which a session starts. */
export async function openssh() {
  const sshd = program("sshd", "openssh-server");
  const [folder, root, port] = [scratch(), scratch(), await freePort()];
  const key = (name: string, type = "ed25519") => {
    execFileSync("ssh-keygen", ["-q", "-t", type, "-N", "", "-f", join(folder, name)]);
    return String(execFileSync("ssh-keygen", ["-l", "-f", join(folder, `${name}.pub`)])).split(" ")[1];
  };
  const prints = { host: key("host"), rsa: key("rsa", "rsa"), user: key("user"), stranger: key("stranger") };
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    ...["host", "rsa"].map((name) => `HostKey ${join(folder, name)}`),
    `AuthorizedKeysFile ${join(folder, "user.pub")}`,
    ...["PidFile none", "StrictModes no", "UsePAM no", "KbdInteractiveAuthentication no", "PasswordAuthentication no"],
    `Subsystem sftp internal-sftp -d ${root}`,
  ];
  writeFileSync(join(folder, "config"), settings.join("\n"));
  if (process.getuid() === 0) mkdirSync("/run/sshd", { recursive: true });
  const control = await server([sshd, "-D", "-f", join(folder, "config")], () => isListening(port), "SIGTERM");
  const config = {
    kind: "sftp",
    host: "127.0.0.1",
    port,
    user: userInfo().username,
    key: join(folder, "user"),
    hostKey: prints.host,
  };
  return { ...control, root, prints, config, strangersKey: join(folder, "stranger") };
}

/** Stands between a client and a port, so that their connections can be cut, or made to go silent. */
export async function proxy(target: number) {
  const sockets = new Set();
  const control = {
    port: 0,
    /** Once, when so many bytes have come from the server on one connection. */
    after: undefined as { bytes: number; then: "cut" | "stall" } | undefined,
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
  const listener = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port: target, host: "127.0.0.1", noDelay: true });
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from
        .on("error", () => {})
        .on("close", () => (sockets.delete(from), to.destroySoon()))
        .pipe(to);
    }
    upstream.on("data", () => {
      const { bytes = Infinity, then } = control.after ?? {};
      if (upstream.bytesRead < bytes) return;
      control.after = undefined;
      if (then === "cut") client.destroy();
      else upstream.unpipe(client);
    });
  }).listen(0, "127.0.0.1");
  await once(listener, "listening");
  afterTest(() => (control.cut(), listener.close()));
  control.port = listener.address().port;
  return control;
}
