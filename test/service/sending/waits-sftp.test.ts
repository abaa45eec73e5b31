import { expect, it, vi } from "vitest";
import { localFolder } from "../../../src/pickup/local-folder.js";
import { connectSftp } from "../../../src/service/intake/sftp.js";
import { jobsOf } from "../../../src/service/jobs.js";
import { Worker } from "../../../src/service/worker.js";
import { movements } from "../../support/inputs.js";
import { testOutbox } from "../../support/outbox.js";

vi.mock("../../../src/service/intake/sftp.js", () => ({ connectSftp: vi.fn() }));

const SERVER = {
  name: "dtc",
  kind: "sftp",
  host: "127.0.0.1",
  user: "u",
  password: { env: "UNUSED" },
  hostKey: `SHA256:${"A".repeat(43)}`,
  outgoing: "up",
};

it("has the service look for an overdue file on a server, and stop looking once it is collected", async () => {
  const { send, context, up, setTime, alarms, collect } = await testOutbox({}, { sources: [SERVER] });
  const folder = vi.fn(() => localFolder(up));
  vi.mocked(connectSftp).mockResolvedValue({ folder });
  await send("DRS1", movements("A"));
  const worker = new Worker(
    context,
    (await jobsOf(context)).find((job) => job.worker === "outbox dtc"),
  );
  const at = async (time: string) => {
    setTime(`2026-12-21T${time}-05:00`);
    await worker.turn(new AbortController().signal);
    return [folder.mock.calls.length, (await alarms()).length];
  };
  expect([await at("12:14"), await at("12:15"), await at("12:16")]).toEqual([
    [1, 0],
    [2, 1],
    [2, 1],
  ]);
  collect();
  expect([await at("12:20"), await at("13:00")]).toEqual([
    [3, 0],
    [3, 0],
  ]);
});
