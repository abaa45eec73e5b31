import type { Layout } from "../../codec/layout.js";
import { copybooksOf } from "../../config/copybooks.js";
import type { Config } from "../../config/schema.js";
import { markedLayout } from "../../delivery/redact/marks.js";

/** A layout that is stored in the place of one of the config's copybooks keeps the bytes that are sensitive there. */
export async function withBoundMarks({ copybooks }: Config, layout: Layout): Promise<Layout> {
  const namesakes = copybooks.filter((each) => each.sensitive && each.function === layout.name.toUpperCase());
  return (await copybooksOf({ copybooks: namesakes })).reduce((marked, bound) => markedLayout(marked, bound), layout);
}
