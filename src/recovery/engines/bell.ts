/**
 * How processes that share a folder wake each other: one touches a file that the others watch. Watching the database
 * itself would not do, since its writes come before the commit can be read. Nothing here fails: listeners also poll.
 */
import type { FSWatcher } from "node:fs";
import { utimesSync, watch, writeFileSync } from "node:fs";

export class Bell {
  readonly #listeners = new Set<() => void>();
  #watcher: FSWatcher | undefined;

  constructor(private readonly path: string) {}

  ring(): void {
    this.#tell();
    try {
      const now = new Date();
      utimesSync(this.path, now, now);
    } catch {
      // There is no file until somebody has listened.
    }
  }

  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    if (!this.#watcher) this.#watch();
    return () => void this.#listeners.delete(listener);
  }

  close(): void {
    this.#watcher?.close();
    this.#watcher = undefined;
  }

  #watch(): void {
    this.close();
    try {
      writeFileSync(this.path, "", { flag: "a", mode: 0o600 });
      this.#watcher = watch(this.path, { persistent: false }, (event) => {
        // A watch follows the file and not its name, so one that has been removed is made again.
        if (event === "rename") this.#watch();
        this.#tell();
      }).on("error", () => this.close());
    } catch {
      // The system has no more watches to give, or the folder has gone.
    }
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}
