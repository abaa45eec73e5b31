/** A layout's decoded records, as JSON Schema. */
import type { Fields, NumberField, ValueField } from "./fields.js";
import { membersOf, valueFields } from "./fields.js";
import type { Layout } from "./layout.js";
import { roomOf } from "./stored.js";

type Schema = Readonly<Record<string, unknown>>;

const STRING = { type: "string" };
const orNull = (type: string, more: Schema = {}): Schema => ({ type: [type, "null"], ...more });

function listOf(properties: Record<string, Schema>): Schema {
  return { type: "array", items: { type: "object", properties, required: Object.keys(properties) } };
}

/** `names` are those that records may give as their function. Keys that delivery adds are let through. */
export function jsonSchema(layout: Layout, names: readonly string[] = [layout.name]): Schema {
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: layout.name,
    description: layout.title,
    type: "object",
    properties: {
      problems: listOf({ field: STRING, position: { type: "integer" }, hex: STRING, message: STRING }),
      errors: listOf({ field: STRING, code: STRING, message: STRING }),
    },
    anyOf: layout.records.map(({ function: own, type, fields }) => ({
      properties: { function: { enum: own ? [own] : names }, type: { const: type }, fields: objectOf(fields) },
      required: ["function", "type", "fields"],
    })),
  };
}

function objectOf(fields: Fields): Schema {
  const properties = valueFields(fields).map(([name, field]) => [
    name,
    { ...schemaOf(field), description: field.about },
  ]);
  return {
    type: "object",
    properties: Object.fromEntries(properties) as Schema,
    required: membersOf(fields).flatMap(([name, { kind }]) => (kind === "choice" ? [] : name)),
    additionalProperties: false,
  };
}

function decimalPattern({ signed, scale, freePoint }: NumberField): string {
  const fraction = freePoint ? "(\\.[0-9]+)?" : scale > 0 ? `\\.[0-9]{${scale}}` : "";
  return `^${signed ? "-?" : ""}[0-9]+${fraction}$`;
}

function schemaOf(field: ValueField): Schema {
  switch (field.kind) {
    case "text":
    case "code":
    case "id":
      return orNull("string", { maxLength: field.stored?.usage ? roomOf(field) : field.length });
    case "national":
      return orNull("string", { maxLength: field.length / 2 });
    case "hex":
      return orNull("string", {
        pattern: `^[0-9a-f]{${field.length * 2}}$${field.orText ? `|^[0-9A-Z]{${field.length}}$` : ""}`,
      });
    case "cusip":
      return orNull("string", { maxLength: 9 });
    case "meaning":
      return orNull("string");
    case "decimal":
      return orNull("string", { pattern: decimalPattern(field) });
    case "count":
      return orNull("integer");
    case "float":
      return orNull("number");
    case "marker":
      return orNull("boolean");
    case "date":
      return orNull("string", { pattern: `^[0-9]{4}-[0-9]{2}${field.format.includes("DD") ? "-[0-9]{2}" : ""}$` });
    case "time":
      return orNull("string", { pattern: "^[0-9]{2}:[0-9]{2}:[0-9]{2}$" });
    case "flags": {
      const bits = Object.entries(field.bits).map(([bit, description]) => [bit, { type: "boolean", description }]);
      return orNull("object", { properties: Object.fromEntries(bits), required: Object.keys(field.bits) });
    }
    case "group":
      return objectOf(field.fields);
    case "repeat":
      return { type: "array", items: objectOf(field.fields), maxItems: field.times };
    case "table":
      return orNull("array", { items: schemaOf(field.entry), maxItems: field.times });
  }
}
