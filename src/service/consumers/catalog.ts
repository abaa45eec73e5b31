/** What the config's `catalog` means for a reader of the journal, and what is said where the catalog falls short. */
import type { Config } from "../../config/schema.js";
import type { Decoding } from "../../delivery/feed/runs.js";
import type { Context } from "../context.js";

const noticed = new WeakMap<Config, Set<string>>();

/** Each notice is given once, however many consumers and messages there are. */
export function catalogOf({ config, log }: Context): Pick<Decoding, "catalog" | "onUndecoded" | "onUnmarked"> {
  const given = noticed.get(config) ?? new Set<string>();
  noticed.set(config, given);
  const once = (key: string, notice: string): void => {
    if (!given.has(key)) log.warn(notice);
    given.add(key);
  };
  return {
    catalog: config.catalog,
    onUndecoded: (name) =>
      once(
        "undecoded",
        `Settlement messages, such as ${name}, are given as "unknown". To have them decoded, put \`catalog: 2\` in the config; \`dtclink replay\` then delivers the earlier ones decoded.`,
      ),
    onUnmarked: (name) =>
      once(
        `unmarked ${name}`,
        `The layout ${name} marks no field as sensitive, so \`redact\` lets all its fields through. If any must not pass, list them under \`sensitive\` in its entry of \`copybooks\`, or leave ${name} out of that consumer's \`functions\`.`,
      ),
  };
}
