/** What the config's `catalog` means for a reader of the journal. */
import type { Config } from "../../config/schema.js";
import type { Decoding } from "../../delivery/runs.js";
import type { Context } from "../context.js";

const noticed = new WeakSet<Config>();

/** The notice is given once, however many consumers and messages there are. */
export function catalogOf({ config, log }: Context): Pick<Decoding, "catalog" | "onUndecoded"> {
  const onUndecoded = (name: string): void => {
    if (noticed.has(config)) return;
    noticed.add(config);
    log.warn(
      `Settlement messages, such as ${name}, are given as "unknown". To have them decoded, put \`catalog: 2\` in the config; \`dtclink replay\` then delivers the earlier ones decoded.`,
    );
  };
  return { catalog: config.catalog, onUndecoded };
}
