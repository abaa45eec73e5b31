/** How one file is to be read. src/reader works that out. */
import type { Framing } from "../blocking/framing.js";
import type { NamedLayout } from "../catalog/index.js";
import type { CodePage } from "../codec/code-page.js";
import type { Shape } from "./assemble.js";
import type { Header } from "./headers.js";

export interface Reading {
  readonly framing: Framing;
  readonly shape: Shape;
}

export interface Plan extends Reading {
  readonly page: CodePage;
  readonly header?: Header | undefined;
  readonly named?: NamedLayout | undefined;
}
