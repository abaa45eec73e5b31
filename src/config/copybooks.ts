import { z } from "zod";
import { FLOAT_FORMS } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import { DEPENDING_FORMS, DIALECTS } from "../copybook/options.js";
import { name, path } from "./parts.js";

const value = z.union([z.string(), z.number()]);
const bytes = z.int().min(0).optional();

export const copybook = z.strictObject({
  function: name.transform((each) => each.toUpperCase()),
  path,
  message: z.strictObject({ position: z.int().min(1).default(1), equals: z.string().min(1) }).optional(),
  rules: z
    .array(
      z.strictObject({
        use: z.string(),
        field: z.string().optional(),
        equals: z.union([value, z.array(value)]).optional(),
      }),
    )
    .optional(),
  float: z.enum(FLOAT_FORMS).optional(),
  dialect: z.enum(DIALECTS).optional(),
  depending: z.enum(DEPENDING_FORMS).optional(),
  skipStart: bytes,
  skipEnd: bytes,
  recordSkipStart: bytes,
  recordSkipEnd: bytes,
  lengthField: z.string().min(1).optional(),
  lengthAdjust: z.int().optional(),
});

/** The layouts that the config binds to functions and kinds of message. */
export async function copybooksOf({ copybooks }: { copybooks: z.output<typeof copybook>[] }): Promise<Layout[]> {
  if (copybooks.length === 0) return [];
  const { loadCopybook } = await import("../copybook/index.js");
  return copybooks.map(({ function: name, path, message, ...options }) => ({
    ...loadCopybook(path, { ...options, name }),
    ...(message && { message }),
  }));
}
