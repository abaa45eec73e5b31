/** What the page's sections are made of. */
import type { Content, Html } from "./html.js";
import { html } from "./html.js";

/** A table with more columns than this does not fit a phone, and each row becomes a paragraph there. */
const NARROW = 4;

export const state = (word: string): Html => html`<span class="state ${word}">${word}</span>`;
export const figure = (value: number): string => value.toLocaleString("en-US");

export function table(heading: readonly string[], rows: readonly (readonly Content[])[]): Html {
  if (rows.length === 0) return html`<p class="none">None.</p>`;
  const cells = (row: readonly Content[]): Html[] =>
    row.map((cell, column) => html`<td data-label="${heading[column] ?? ""}">${cell}</td>`);
  const isWide = heading.length > NARROW || /^(Why|Reason)$/.test(heading.at(-1)!);
  return html`<table class="${isWide ? "wide" : "narrow"}">
    <tr>
      ${heading.map((each) => html`<th>${each}</th>`)}
    </tr>
    ${rows.map(
      (row) =>
        html`<tr>
          ${cells(row)}
        </tr>`,
    )}
  </table>`;
}

export function section(title: string, content: Html, id: string = title.split(" ").at(-1)!.toLowerCase()): Html {
  return html`<section id="${id}">
    <h2>${title}</h2>
    ${content}
  </section>`;
}
