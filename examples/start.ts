/** `npm start`: the service against the simulator, in a folder that is removed afterwards. `PORT` moves the page. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const MAIN = here("../dist/cli/main.js");
const cwd = mkdtempSync(join(tmpdir(), "dtclink-start-"));
const options = { cwd, env: { ...process.env, MDH_PASSWORD: "REHEARSE", DTCLINK_CF2_PASSWORD: "DEMO" } };
const host = spawn(process.execPath, [MAIN, ..."simulate mdh --port 0 --settlement --messages 300".split(" ")], {
  stdio: ["ignore", "pipe", "ignore"],
});
process.on("exit", () => (host.kill(), rmSync(cwd, { recursive: true, force: true })));

function dtclink(line: string, ...more: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...line.split(" "), ...more], options);
  if (status !== 0) throw new Error(`dtclink ${line}: ${String(stderr)}`);
  return String(stdout);
}

const today = new Date().toLocaleDateString("en-CA", { timeZone: "America/New_York" });
const port = Number(String(await once(host.stdout, "data")).split(":")[1]);
const config = {
  catalog: 2,
  http: { port: Number(process.env.PORT ?? 9464) },
  // The simulator works at weekends too.
  calendar: { open: [today] },
  outbound: { signon: "0161" },
  sources: [
    {
      name: "inbox",
      kind: "folder",
      path: "inbox",
      settleSeconds: 1,
      outgoing: "outgoing",
      functions: ["EODMMI", "OCMOPA", "ELISMD"],
    },
    {
      name: "mailbox",
      kind: "mdh",
      host: "127.0.0.1",
      port,
      tls: false,
      user: "00000161",
      password: { env: "MDH_PASSWORD" },
    },
  ],
};
writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify(config));
mkdirSync(join(cwd, "inbox"));

// The files that DTC would have sent by now, and a transmission with its answer.
const { pickups } = JSON.parse(dtclink("status --json")) as {
  pickups: { function: string; creationDate: string; state: string }[];
};
for (const [index, { function: name, creationDate, state }] of pickups.entries())
  if (state !== "upcoming")
    dtclink(`simulate ${name} --date ${creationDate} --seed ${index} -o inbox/${name}.${creationDate}`);
dtclink("submit CF2DAR --to inbox --mode test --ignore-hours", here("input/cf2dar.csv"));
dtclink("simulate cf2dar -o inbox/acknowledgement", join("outgoing", readdirSync(join(cwd, "outgoing"))[0]!));

console.log(`Files put in ${join(cwd, "inbox")} come out in ${join(cwd, "out")}. Ctrl-C ends it.`);
const service = spawn(process.execPath, [MAIN, "run", "--log-format", "text"], { ...options, stdio: ["ignore", 1, 1] });
// Ctrl-C reaches the service by itself.
process.on("SIGINT", () => undefined).on("SIGTERM", () => service.kill("SIGTERM"));
const [status] = (await once(service, "exit")) as [number | null];
process.exit(status ?? 1);
