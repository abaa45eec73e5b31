import { z } from "zod";
import { FLOAT_FORMS } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import { POSITION_UNITS } from "../codec/layout.js";
import { DIALECTS } from "../copybook/dialects.js";
import { DEPENDING_FORMS } from "../copybook/options.js";
import { name, path } from "./parts.js";

const value = z.union([z.string(), z.number()]);
const paths = z.union([path, z.array(path).min(1)], {
  error: (issue) => (issue.input === undefined ? "is missing" : "must be a path or a list of paths"),
});
const bytes = z.int().min(0).optional();

export const copybook = z.strictObject({
  function: name.transform((each) => each.toUpperCase()),
  path: paths,
  copyPath: paths.optional(),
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
  sensitive: z.array(z.string().min(1)).optional(),
  float: z.enum(FLOAT_FORMS).optional(),
  dialect: z.enum(DIALECTS).optional(),
  depending: z.enum(DEPENDING_FORMS).optional(),
  occurs: z.record(z.string(), z.record(z.string(), z.int().min(0))).optional(),
  lenientNumbers: z.boolean().optional(),
  skipStart: bytes,
  skipEnd: bytes,
  recordSkipStart: bytes,
  recordSkipEnd: bytes,
  lengthField: z.string().min(1).optional(),
  lengthAdjust: z.int().optional(),
  keepNullRecords: z.boolean().optional(),
  positions: z.enum(POSITION_UNITS).optional(),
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
