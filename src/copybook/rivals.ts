/** The same copybook as other compilers would lay it out, and whether one of those fits the data better. */
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import { FLOAT_FORMS } from "../codec/fields.js";
import type { Layout, Problem } from "../codec/layout.js";
import { oddValues } from "../codec/plausible.js";
import { UsageError } from "../errors.js";
import { DIALECTS } from "./dialects.js";
import type { CopybookOptions } from "./options.js";

export interface Rival {
  /** What to give on the command line, such as `--dialect gnucobol`. */
  readonly flags: string;
  readonly layout: Layout;
}

interface Source {
  readonly options: CopybookOptions;
  readonly build: (changes: CopybookOptions) => Layout;
  rivals?: Rival[];
}

/** By a layout's records, which its copies share. A layout itself stays plain data, for the journal. */
const sources = new WeakMap<Layout["records"], Source>();

/** So many records are enough to tell, and cost no time. */
const SAMPLE_RECORDS = 50;

export function rememberSource({ records }: Layout, source: Source): void {
  sources.set(records, source);
}

/** Each different layout that another float form or dialect gives, unless that flag was given. None for a journal's. */
export function rivalsOf(layout: Layout): Rival[] {
  const source = sources.get(layout.records);
  if (!source) return [];
  source.rivals ??= findRivals(layout, source);
  return source.rivals.map((rival) => ({ ...rival, layout: { ...layout, records: rival.layout.records } }));
}

function findRivals({ records }: Layout, { options, build }: Source): Rival[] {
  const seen = new Set([JSON.stringify(records)]);
  const tried = (key: "float" | "dialect", value: string): Rival[] => {
    if (options[key] !== undefined) return [];
    try {
      const layout = build({ [key]: value });
      const isNew = seen.size < seen.add(JSON.stringify(layout.records)).size;
      return isNew ? [{ flags: `--${key} ${value}`, layout }] : [];
    } catch (error) {
      if (error instanceof UsageError) return [];
      throw error;
    }
  };
  return [
    ...FLOAT_FORMS.flatMap((form) => tried("float", form)),
    ...DIALECTS.flatMap((name) => tried("dialect", name)),
  ];
}

const SIGNS = {
  problems: "fields cannot be read",
  pastPicture: "binary values have more digits than their pictures",
  oddFloats: "floats have values that programs seldom write",
  controls: "text holds control bytes",
  leftOver: "records have data past the copybook's end",
};
type Oddities = Record<keyof typeof SIGNS, number>;

function odditiesOf(layout: Layout, page: CodePage, records: readonly Buffer[]): Oddities {
  const decoder = new Decoder(layout, page);
  const odd = { problems: 0, pastPicture: 0, oddFloats: 0, controls: 0, leftOver: 0 };
  for (const record of records) {
    const type = decoder.typeOf(record, 0, record.length);
    const problems: Problem[] = [];
    if (type >= 0) {
      decoder.fieldsOf(type, record, problems, ({ kind }, value) => {
        if (kind === "text" && typeof value === "string" && /\p{Cc}/u.test(value)) odd.controls++;
      });
    }
    const { pastPicture, oddFloats } = oddValues(decoder, record);
    odd.problems += type < 0 ? 1 : problems.length;
    odd.pastPicture += pastPicture;
    odd.oddFloats += oddFloats;
    if (type >= 0 && !page.isPadding(record, layout.records[type]!.length, record.length)) odd.leftOver++;
  }
  return odd;
}

const totalOf = (odd: Oddities): number => Object.values(odd).reduce((sum, count) => sum + count, 0);

/** The rival that fits the records clearly better, with a sentence that says so. */
export function betterForm(
  layout: Layout,
  page: CodePage,
  records: readonly Buffer[],
): { flags: string; message: string } | undefined {
  if (!sources.has(layout.records)) return undefined;
  const sample = records.slice(0, SAMPLE_RECORDS);
  const own = odditiesOf(layout, page, sample);
  if (totalOf(own) === 0) return undefined;
  // Of two that read these records equally well, the one of another length would cut the file at other places.
  const misfits = (other: Layout): number =>
    sample.filter((record) => other.records.every(({ length }) => length !== record.length)).length;
  const rivals = rivalsOf(layout)
    .map(({ flags, layout: other }) => ({ flags, odd: odditiesOf(other, page, sample), misfits: misfits(other) }))
    .sort((a, b) => totalOf(a.odd) - totalOf(b.odd) || a.misfits - b.misfits);
  const [best] = rivals;
  if (!best) return undefined;
  // What no rival mends says nothing about the form, so each sign is taken alone.
  const signs = Object.keys(SIGNS) as (keyof Oddities)[];
  const mended = signs.filter((sign) => own[sign] > 0 && best.odd[sign] === 0);
  if (mended.length === 0 || signs.some((sign) => best.odd[sign] > own[sign])) return undefined;
  const equals = rivals
    .filter(({ odd, misfits }) => totalOf(odd) === totalOf(best.odd) && misfits === best.misfits)
    .slice(1);
  const others = equals.length > 0 ? ` So they do with ${equals.map(({ flags }) => flags).join(" or ")}.` : "";
  const message = `${mended.map((sign) => SIGNS[sign]).join(", and ")}. The records fit better with ${best.flags}.${others}`;
  return { flags: best.flags, message };
}
