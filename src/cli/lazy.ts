import type { Command } from "commander";

export type Action = (...args: never[]) => Promise<void>;

/**
 * Runs `name` from a module, with the command's arguments and then its flags, the program's own included.
 * A command's code is loaded only when it runs, to keep start-up short.
 */
export function lazy<Name extends string>(
  load: () => Promise<Record<Name, Action>>,
  name: Name,
): (this: Command) => Promise<void> {
  return async function (this: Command): Promise<void> {
    const args: unknown[] = this.processedArgs;
    await (await load())[name](...([...args, this.optsWithGlobals()] as never[]));
  };
}
