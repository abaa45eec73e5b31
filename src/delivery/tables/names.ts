/** Keys as the names of tables and columns. */
import { hash } from "node:crypto";

/** PostgreSQL cuts a longer name short, and so could make one name of two. */
const MAX_NAME_BYTES = 63;
const MARK_LENGTH = 8;

/** `status.fedFunds` becomes `status_fed_funds`. A digit stays with the word before it. */
export function snakeCase(key: string): string {
  return key
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, "_")
    .replace(/[^\p{L}\p{N}]/gu, "_")
    .toLowerCase();
}

/**
 * A name for each key. Where it is too long, or two keys would share it, it ends in a digest of the key.
 * Numbering them instead would hand one key's column to another when a layout gains a field.
 */
export function namesOf(keys: readonly string[], spell: (key: string) => string): string[] {
  const names = keys.map(spell);
  const uses = new Map<string, number>();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  return names.map((name, index) =>
    name !== "" && uses.get(name) === 1 && Buffer.byteLength(name) <= MAX_NAME_BYTES
      ? name
      : marked(name, keys[index]!),
  );
}

function marked(name: string, key: string): string {
  const room = new Uint8Array(MAX_NAME_BYTES - MARK_LENGTH - 1);
  const { read } = new TextEncoder().encodeInto(name, room);
  return `${name.slice(0, read)}_${hash("sha256", key).slice(0, MARK_LENGTH)}`;
}
