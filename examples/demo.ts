/** `npm run demo`: the main job, on generated files, in a folder that is removed afterwards. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "dtclink-demo-"));
process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));

function step(text: string): void {
  console.log(`\n# ${text}`);
}

function dtclink(line: string, expected: number = 0): void {
  console.log(`$ dtclink ${line}`);
  const { status } = spawnSync(process.execPath, [MAIN, ...line.split(" ")], { cwd, stdio: ["ignore", 1, 1] });
  if (status !== expected) throw new Error(`dtclink ${line} ended with ${status} instead of ${expected}.`);
}

step("Made-up DTC output: a file, its backup tape, a text transfer, and a card deck that is then cut short.");
dtclink("simulate OCMOPA --form ndm --records 3 -o ocmopa.dat");
dtclink("simulate OCMOPA --form ccf-tape --records 3 -o backup.aws");
dtclink("simulate DWAP07 --form ftp --records 2 -o dwap07.txt");
dtclink("simulate EODMMI --form cards -o eodmmi.cards");
truncateSync(join(cwd, "eodmmi.cards"), 2000);

step("Nothing has to be said about a file's form.");
dtclink("inspect backup.aws");

step("The tape adds nothing to the file that it backs up, and none of the cut deck is delivered.");
dtclink("ingest ocmopa.dat dwap07.txt backup.aws eodmmi.cards", 1);
dtclink("status");

step("What the consumer's folder holds.");
const out = join(cwd, "out");
const lines = readdirSync(out).flatMap((name) => readFileSync(join(out, name), "utf8").trimEnd().split("\n"));
console.log(`${lines.length} records. The first:`);
console.log(JSON.stringify(JSON.parse(lines[0]!), null, 2));

step("An MDLS pickup from the simulated MDH host, which drops the line after its first block of data.");
const simulate = "simulate mdh --port 0 --settlement --messages 20 --drop-at 4";
console.log(`$ dtclink ${simulate} &`);
const host = spawn(process.execPath, [MAIN, ...simulate.split(" ")], { stdio: ["ignore", "pipe", "ignore"] });
try {
  const port = Number(String(await once(host.stdout, "data")).split(":")[1]);
  const source = {
    name: "mailbox",
    kind: "mdh",
    host: "127.0.0.1",
    port,
    tls: false,
    user: "00000161",
    password: { file: "password" },
  };
  writeFileSync(join(cwd, "password"), "REHEARSE");
  writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify({ catalog: 2, sources: [source] }));
  dtclink("pickup mailbox --trace");

  step("The day's deliver orders, and the first of them in full.");
  dtclink("records --function DO --fields deliverer,receiver,cusip,quantity,amount,statusMeaning");
  dtclink("records --function DO --limit 1 --json");
} finally {
  host.kill();
}
