import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { sampleIsoFile } from "../../../src/simulator/iso-messages.js";
import { dtclink } from "../../support/command.js";
import { dayFile } from "../../support/day-files.js";
import { sample } from "../../support/dtc-files.js";
import { KINDS, filesIn, idOf, receiptsIn, rowsAt } from "../../support/lake.js";
import { scratch } from "../../support/scratch.js";

const KILL_AT = fileURLToPath(new URL("../../support/kill-at.cjs", import.meta.url));

it.each(KINDS)(
  "writes each record once as %s, and each receipt after its files, through a kill at every step",
  async (kind) => {
    const files = {
      a: sample("MTNEID"),
      b: dayFile("OCMOPA", 80, []),
      c: Buffer.concat([...sampleIsoFile("MT548", { form: "ndm", count: 3, seed: 1, day: "2026-12-18" })]),
    };
    const config = JSON.stringify({ consumers: [{ name: "lake", kind, path: "lake" }] });
    const args = ["ingest", ...Object.keys(files)];
    let killsWithParts = 0;
    for (let moment = 1; ; moment++) {
      const cwd = scratch({ ...files, "dtclink.yaml": config });
      const root = join(cwd, "lake");
      const [ids, taken, receipts] = [[], [], []];
      /** A reader that removes all that it finds finished. */
      const take = async () => {
        for (const path of filesIn(root, `.${kind}`)) {
          ids.push(...(await rowsAt(join(root, path))).map(idOf));
          taken.push(path);
        }
        for (const receipt of receiptsIn(root)) {
          expect(taken).toEqual(expect.arrayContaining(receipt.paths));
          receipts.push(receipt.source.recordCount);
        }
        for (const path of filesIn(root).filter((name) => !name.startsWith("."))) rmSync(join(root, path));
      };
      const killed = dtclink(args, { cwd, env: { NODE_OPTIONS: `--require ${KILL_AT}`, KILL_AT: String(moment) } });
      await take();
      if (filesIn(root).length > 0) killsWithParts++;
      if (killed.status !== 0) expect([killed.status, dtclink(args, { cwd }).status], killed.stderr).toEqual([null, 0]);
      await take();
      expect([ids.length, new Set(ids).size, receipts.sort()], `moment ${moment}`).toEqual([15, 15, [0, 12, 3]]);
      expect(readdirSync(root).filter((name) => name.startsWith("."))).toEqual([]);
      if (killed.status === 0) break;
    }
    expect(killsWithParts).toBeGreaterThanOrEqual(8);
  },
  1_800_000,
);
