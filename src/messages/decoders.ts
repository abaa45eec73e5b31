import type { NamedLayout } from "../catalog/index.js";
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import type { Layout } from "../codec/layout.js";
import { ISO_FILE, IsoDecoder } from "../iso15022/record.js";
import { ReturnDecoder } from "./returns.js";

const decoders = new WeakMap<Layout, Map<string, Decoder>>();

/** Each layout is compiled once for a code page, however many files and messages use it. */
export function decoderFor({ name, layout, dtc }: NamedLayout, page: CodePage): Decoder {
  const known = decoders.get(layout) ?? new Map<string, Decoder>();
  const key = `${name} ${page.name}`;
  const decoder =
    known.get(key) ??
    (dtc?.errorCodes
      ? new ReturnDecoder(dtc, page, name)
      : new (layout === ISO_FILE.layout ? IsoDecoder : Decoder)(layout, page, name));
  decoders.set(layout, known.set(key, decoder));
  return decoder;
}
