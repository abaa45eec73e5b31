/** Each key of a JSON Schema with the types and words that it takes, its default, and the keys that are required. */
export function* configFacts(path: string, schema): Generator<string> {
  for (const option of schema.anyOf ?? schema.oneOf ?? []) {
    const kind = option.properties?.kind?.const;
    yield* configFacts(kind ? `${path}(${kind})` : path, option);
  }
  for (const type of [schema.type ?? []].flat()) yield `${path}: ${type}`;
  for (const word of schema.enum ?? ("const" in schema ? [schema.const] : [])) yield `${path}: ${JSON.stringify(word)}`;
  if ("default" in schema) yield `${path} defaults to ${JSON.stringify(schema.default)}`;
  if (schema.properties) yield `${path} needs ${schema.required?.toSorted().join(", ") ?? "nothing"}`;
  for (const [key, member] of Object.entries(schema.properties ?? {})) yield* configFacts(`${path}.${key}`, member);
  if (schema.items) yield* configFacts(`${path}[]`, schema.items);
  if (schema.additionalProperties) yield* configFacts(`${path}.*`, schema.additionalProperties);
}
