import { Calendar } from "../catalog/calendar.js";
import type { EncodeOptions } from "../outbound/encode.js";
import { encoderFor } from "../outbound/encode.js";
import { inputFunction } from "../outbound/functions.js";
import { isTransmission } from "../outbound/render.js";
import { loadConfig } from "../service/config.js";
import { cf2Password, wrapOf } from "../service/outbound-settings.js";
import { writeOutput } from "./output.js";
import { rowsOf } from "./rows-argument.js";

export async function encode(
  name: string,
  path: string,
  flags: EncodeOptions & { config?: string; output?: string },
): Promise<void> {
  const config = loadConfig(flags.config);
  const input = inputFunction(name);
  const { signon = config.outbound.signon, addressee = config.outbound.addressee } = flags;
  const password = isTransmission(input) ? cf2Password(config) : undefined;
  const encoder = encoderFor(input, { ...flags, signon, addressee, password }, new Calendar(config.calendar));
  const rows = rowsOf(path);
  await rows.addTo(encoder.batch);
  await writeOutput(encoder.finish(rows.name, wrapOf(config, input)), flags.output);
}
