import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { readBytes } from "../../../src/recovery/contents.js";
import { listQuarantine } from "../../../src/recovery/quarantine.js";
import { deliverAll } from "../../../src/service/consumers/deliver.js";
import { SAMPLE_FORMS } from "../../../src/simulator/sample/forms.js";
import { bigEndian, collect, ebcdic, join } from "../../support/bytes.js";
import { delivered } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { ccfHeader, dwap, sample } from "../../support/dtc-files.js";

const isNew = ({ files }) => files.map(({ duplicate }) => !duplicate);

describe("identity", () => {
  it.each(["ELISMD", "OCMOPA", "EODMMI"])("is the same for %s in every form, reloads included", async (name) => {
    const { ingest } = await testContext();
    const outcomes = [];
    for (const form of Object.keys(SAMPLE_FORMS))
      outcomes.push(...isNew(await ingest(sample(name, { form, reload: form === "ccf2" }))));
    expect(outcomes).toEqual([true, ...Array(8).fill(false)]);
  });

  it("differs by day, by slice, and by a single packed byte", async () => {
    const { ingest } = await testContext();
    const changed = sample("ELISM");
    changed[150 + 17] ^= 0x10;
    const files = [
      sample("DWAP01"),
      sample("DWAP02"),
      sample("DWAP01", { day: "2026-12-21" }),
      sample("ELISM"),
      changed,
    ];
    for (const file of files) expect(isNew(await ingest(file))).toEqual([true]);
  });

  it("keeps equal records of one file apart, under ids that follow the documented rule", async () => {
    const { ingest, context, folder } = await testContext();
    await ingest(join(ccfHeader("DWAP07", 250, 1, 2), ebcdic(dwap(1)), ebcdic(dwap(1))));
    await deliverAll(context);
    const sha256 = (data) => createHash("sha256").update(data).digest("hex");
    const one = join(bigEndian(217, 4), ebcdic(dwap(1).trimEnd()));
    const id = sha256(`["DWAP07","2026-12-17","${sha256(join(one, one))}"]`).slice(0, 24);
    expect(delivered(folder).map((record) => record.id)).toEqual([`${id}-1`, `${id}-2`]);
  });

  it("matches a file that has no header with one dated copy, and no more", async () => {
    const { ingest } = await testContext();
    const bare = sample("EODMMI", { form: "ccf" }).subarray(220);
    expect(isNew(await ingest(bare, { function: "EODMMI" }))).toEqual([true]);
    expect(isNew(await ingest(sample("EODMMI", { form: "ccf-tape" })))).toEqual([false]);
    expect(isNew(await ingest(bare, { function: "EODMMI" }))).toEqual([false]);
    expect(isNew(await ingest(bare, { function: "EODMMI", creationDate: "2026-12-21" }))).toEqual([true]);
  });
});

describe("a file that fails its proof", () => {
  it("goes to quarantine whole, with the sound file that was joined to it, and leaves nothing staged", async () => {
    const { ingest, context, database, folder } = await testContext();
    const bytes = join(sample("OCMOPA"), sample("EODMMI", { count: 30_000 }).subarray(0, -220));
    for (let tries = 0; tries < 2; tries++)
      expect((await ingest(bytes)).quarantined).toEqual({ id: 1, reason: expect.stringMatching(/no trailer/) });
    await deliverAll(context);
    expect(delivered(folder)).toEqual([]);
    const [item] = await listQuarantine(database, true);
    expect(join(await collect(readBytes(database, item.content))).equals(bytes)).toBe(true);
    expect(await database.query("SELECT DISTINCT content FROM chunks")).toEqual([{ content: item.content }]);
  });
});

it("records an empty day, and delivers what follows it", async () => {
  const { ingest, context, folder } = await testContext();
  expect((await ingest(sample("RFCMMI", { count: 0 }))).files).toMatchObject([{ records: 0, duplicate: false }]);
  await deliverAll(context);
  await ingest(sample("RFCMMI"));
  await deliverAll(context);
  expect(delivered(folder)).toHaveLength(12);
});
