/** Standard error: messages and progress. */

const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

let progressShown = false;
let guarded = false;

function write(text: string): void {
  // A closed standard error is no reason to stop the work.
  if (!guarded) process.stderr.on("error", () => undefined);
  guarded = true;
  process.stderr.write((progressShown ? CLEAR_LINE : "") + text);
  progressShown = false;
}

/** Names and reasons come from users' files, and must not be able to steer a terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function say(line: string): void {
  write(`${printable(line)}\n`);
}

export interface Progress {
  /** `total` is 0 where it is not known. */
  readonly update: (done: number, total: number) => void;
  finish(): void;
}

/** One line that rewrites itself, shown only on a terminal and only once the work has taken a while. */
export function progress(label: string, unit: "bytes" | "records" | "messages" = "bytes"): Progress {
  let due = performance.now() + PROGRESS_AFTER_MS;
  return {
    update(done, total): void {
      if (performance.now() < due) return;
      due = process.stderr.isTTY ? performance.now() + PROGRESS_EVERY_MS : Infinity;
      if (due === Infinity) return;
      const amount = unit === "bytes" ? `${(done / 1e6).toFixed(0)} MB` : `${done} ${unit}`;
      write(`${printable(label)}: ${amount}${total > 0 ? `, ${Math.floor((100 * done) / total)}%` : ""}`);
      progressShown = true;
    },
    finish(): void {
      if (progressShown) write("");
    },
  };
}
