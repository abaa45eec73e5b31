/** Generated JavaScript. It is built only from numbers and from itself, so no text from a layout can become code. */

class Source {
  constructor(readonly text: string) {}
}

export function js(parts: TemplateStringsArray, ...values: (number | Source)[]): Source {
  const spell = (value: number | Source): string => {
    if (value instanceof Source) return value.text;
    if (!Number.isFinite(value)) throw new TypeError("Only numbers may enter generated code.");
    return `(${value})`;
  };
  return new Source(String.raw({ raw: parts }, ...values.map(spell)));
}

export type { Source };

export function sequence(statements: readonly Source[]): Source {
  return new Source(statements.map(({ text }) => text).join("\n"));
}

export function list(expressions: readonly Source[]): Source {
  return new Source(expressions.map(({ text }) => text).join(", "));
}

/** The values that generated code uses, each under a name of its own. */
export class Bindings {
  readonly #indexes = new Map<unknown, number>();

  ref(value: unknown): Source {
    if (!this.#indexes.has(value)) this.#indexes.set(value, this.#indexes.size);
    return new Source(`r${this.#indexes.get(value)}`);
  }

  evaluate(expression: Source): unknown {
    const values = [...this.#indexes.keys()];
    const names = values.map((_, index) => `const r${index} = values[${index}];`).join("\n");
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the top of this file
    return (new Function("values", `${names}\nreturn ${expression.text};`) as (values: unknown[]) => unknown)(values);
  }
}
