import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect, it } from "vitest";
import { start } from "../../support/command.js";
import { afterTest, scratch } from "../../support/scratch.js";

it("ends on a busy port with a status after which systemd starts it again", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  await once(other, "listening");
  afterTest(() => other.close());
  const cwd = scratch({ "dtclink.yaml": `http: { port: ${other.address().port} }` });
  expect(await start(["run"], { cwd }).ended).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/EADDRINUSE.*`http`/),
  });
  expect(readFileSync("deploy/dtclink.service", "utf8")).toMatch(/^RestartPreventExitStatus=2$/m);
});
