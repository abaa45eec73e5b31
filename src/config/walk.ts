/** Follows a config and its schema together. */
import { z } from "zod";

type Schema = z.core.$ZodType;

/** The schemas that could describe a value, with wrappers taken off and unions narrowed by `kind`. */
function candidates(schema: Schema, value: unknown): Schema[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return candidates(schema.unwrap(), value);
  }
  if (!(schema instanceof z.ZodUnion)) return [schema];
  const fits = (option: Schema): boolean =>
    !(option instanceof z.ZodObject && "kind" in option.shape) ||
    z.safeParse(option.shape.kind as Schema, memberOf(value, "kind")).success;
  return schema.options.filter(fits).flatMap((option) => candidates(option, value));
}

export function memberOf(value: unknown, key: PropertyKey): unknown {
  return typeof value === "object" && value !== null ? (value as Record<PropertyKey, unknown>)[key] : undefined;
}

function schemaOfMember(schema: Schema, value: unknown, key: PropertyKey): Schema | undefined {
  const member = (each: Schema): Schema | undefined => {
    if (each instanceof z.ZodArray) return each.element;
    if (each instanceof z.ZodRecord) return each.valueType;
    return each instanceof z.ZodObject ? (each.shape as Record<PropertyKey, Schema>)[key] : undefined;
  };
  return candidates(schema, value).map(member).find(Boolean);
}

/** The keys that the schema allows in the object at a path. */
export function keysAt(schema: Schema | undefined, value: unknown, [step, ...rest]: readonly PropertyKey[]): string[] {
  if (!schema) return [];
  if (step !== undefined) return keysAt(schemaOfMember(schema, value, step), memberOf(value, step), rest);
  return candidates(schema, value).flatMap((each) => (each instanceof z.ZodObject ? Object.keys(each.shape) : []));
}

/** A copy of the value in which every string that `marked` describes has been changed. */
export function mapMarked<T>(
  schema: Schema | undefined,
  value: T,
  marked: Schema,
  change: (text: string, path: readonly PropertyKey[]) => string,
  path: readonly PropertyKey[] = [],
): T {
  if (typeof value === "string")
    return (schema && candidates(schema, value).includes(marked) ? change(value, path) : value) as T;
  if (!schema || typeof value !== "object" || value === null) return value;
  const inside = (member: unknown, key: PropertyKey): unknown =>
    mapMarked(schemaOfMember(schema, value, key), member, marked, change, [...path, key]);
  return (
    Array.isArray(value)
      ? value.map(inside)
      : Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inside(member, key)]))
  ) as T;
}
