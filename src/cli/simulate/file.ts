import { easternDay } from "../../catalog/clock.js";
import { FILE_FUNCTIONS, isMessageFunction, requireLayout } from "../../catalog/index.js";
import { codePage } from "../../codec/code-page.js";
import { UsageError } from "../../errors.js";
import { hasIsoSamples, sampleIsoFile } from "../../simulator/iso-messages.js";
import type { SampleOptions } from "../../simulator/sample/files.js";
import { sampleFile } from "../../simulator/sample/files.js";
import type { SampleForm } from "../../simulator/sample/forms.js";
import { sampleMessageFile } from "../../simulator/settlement/messages.js";
import { writeData } from "../output.js";

interface Flags {
  readonly form: SampleForm;
  readonly records: number;
  readonly seed: number;
  readonly date?: string;
  readonly time?: string;
  readonly reload?: boolean;
  readonly encoding?: string;
  readonly labelled?: boolean;
  readonly het?: boolean;
  readonly output?: string;
}

function samplerOf(name: string): (options: SampleOptions) => Iterable<Buffer> {
  if (hasIsoSamples(name.toUpperCase())) return (options) => sampleIsoFile(name.toUpperCase(), options);
  const named = requireLayout(name);
  const { dtc } = named;
  if (dtc && isMessageFunction(named.layout)) return (options) => sampleMessageFile(dtc, options);
  if (dtc && FILE_FUNCTIONS.includes(dtc)) return (options) => sampleFile(named, options);
  throw new UsageError(`DTC does not send ${named.name} as a file.`);
}

export async function simulateFile(name: string, flags: Flags): Promise<void> {
  const { form, seed, reload, labelled, het, output } = flags;
  const sample = samplerOf(name);
  if ((labelled || het) && !form.endsWith("-tape"))
    throw new UsageError("--labelled and --het need --form ccf-tape or ccf2-tape.");
  const day = flags.date ?? easternDay(new Date());
  if (day < "1970" || day >= "2060")
    throw new UsageError("--date must be from 1970 to 2059, since headers have two-digit years.");
  const time = flags.time?.replace(/^\d\d:\d\d$/, "$&:00");
  if (time !== undefined && !/^([01]\d|2[0-3])(:[0-5]\d){2}$/.test(time))
    throw new UsageError("--time must be like 09:30.");
  const page = flags.encoding === undefined ? undefined : codePage(flags.encoding);
  const tape = { serial: labelled ? "DTC001" : undefined, compress: het };
  const options = { form, count: flags.records, seed, day, time, reload, page, tape };
  await writeData(sample(options), output, []);
}
