const LIMIT = /^(min|max|exclusiveM)/;

/** Each number, string and list of a JSON Schema, with its bounds. `limits/COMMIT.json` is a release's, as one object. */
export function* configLimits(path: string, schema): Generator<[string, Record<string, number>]> {
  for (const option of schema.anyOf ?? schema.oneOf ?? []) {
    const kind = option.properties?.kind?.const;
    yield* configLimits(kind ? `${path}(${kind})` : path, option);
  }
  if (["number", "integer", "string", "array"].includes(schema.type))
    yield [
      `${path}: ${schema.type}`,
      Object.fromEntries(Object.entries<number>(schema).filter(([key]) => LIMIT.test(key))),
    ];
  for (const [key, member] of Object.entries(schema.properties ?? {})) yield* configLimits(`${path}.${key}`, member);
  if (schema.items) yield* configLimits(`${path}[]`, schema.items);
  if (schema.additionalProperties) yield* configLimits(`${path}.*`, schema.additionalProperties);
}
