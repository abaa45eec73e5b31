import type { NamedLayout } from "../catalog/index.js";
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import type { Layout } from "../codec/layout.js";
import { ISO_FILE, IsoDecoder } from "../iso15022/record.js";
import { FlaggedDecoder, ReturnDecoder } from "./returns.js";

const decoders = new WeakMap<Layout, Map<string, Decoder>>();

function newDecoder({ name, layout, dtc }: NamedLayout, page: CodePage): Decoder {
  if (dtc?.codesOf) return new FlaggedDecoder(dtc, page, name);
  if (dtc?.errorCodes) return new ReturnDecoder(dtc, page, name);
  return layout === ISO_FILE.layout ? new IsoDecoder(layout, page) : new Decoder(layout, page, name);
}

/** Each layout is compiled once for a code page, however many files and messages use it. */
export function decoderFor(named: NamedLayout, page: CodePage): Decoder {
  const known = decoders.get(named.layout) ?? new Map<string, Decoder>();
  const key = `${named.name} ${page.name}`;
  const decoder = known.get(key) ?? named.newDecoder?.(page) ?? newDecoder(named, page);
  decoders.set(named.layout, known.set(key, decoder));
  return decoder;
}
