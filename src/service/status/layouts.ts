import { findLayout } from "../../catalog/index.js";
import { storedLayouts } from "../../recovery/layouts.js";
import type { Context } from "../context.js";
import type { LayoutStatus } from "./shape.js";

export async function layoutStatus({ config, journal }: Context): Promise<LayoutStatus[]> {
  const stored = (await storedLayouts(journal.database)).sort((a, b) => a.name.localeCompare(b.name));
  return stored.map(({ name, layout }) => ({
    name,
    replaces: findLayout(name)?.name ?? null,
    inConfig: config.copybooks.some((each) => each.function === name),
    damaged: !layout,
  }));
}
