import type { Layout } from "../codec/layout.js";
import type { Config } from "./schema.js";

/** The layouts that the config binds to functions and kinds of message. */
export async function copybooksOf({ copybooks }: Config): Promise<Layout[]> {
  if (copybooks.length === 0) return [];
  const { loadCopybook } = await import("../copybook/index.js");
  return copybooks.map(({ function: name, path, message, ...options }) => ({
    ...loadCopybook(path, { ...options, name }),
    ...(message && { message }),
  }));
}
