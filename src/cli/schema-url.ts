/** The config's JSON Schema, which the build writes. This file lies beside the bundles, so the URL holds for both. */
export const SCHEMA_URL = new URL("../config.schema.json", import.meta.url);
