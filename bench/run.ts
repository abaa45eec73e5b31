/** `npm run bench` runs every part; `npm run bench -- files` runs one. */
import { cpus } from "node:os";
import { answers } from "./answers.js";
import { encode } from "./encode.js";
import { files, largeFiles } from "./files.js";
import { lake, largeLake } from "./lake.js";
import { latency } from "./latency.js";
import { mdh } from "./mdh.js";
import { messages } from "./messages.js";
import { mq } from "./mq.js";
import { nats } from "./nats.js";
import { postgres } from "./postgres.js";

const PARTS: Record<string, () => Promise<void>> = {
  files,
  "large-files": largeFiles,
  lake,
  "large-lake": largeLake,
  mdh,
  messages,
  mq,
  latency,
  nats,
  encode,
  answers,
  postgres,
};

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node.js ${process.version}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  const part = PARTS[name];
  if (!part) throw new Error(`There is no part named ${name}. There are: ${Object.keys(PARTS).join(", ")}.`);
  await part();
}
