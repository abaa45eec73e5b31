import { createRequire } from "node:module";
import type * as Winston from "winston";
import type { Log } from "../../log.js";

export interface LogOptions {
  readonly format: "text" | "json";
  readonly level: "info" | "warn" | "error";
  /** Takes each finished line. */
  readonly write: (line: string) => void;
}

/** Winston is slow to load, and many commands log nothing. A service's JSON log has it from the start. */
export function createLog(options: LogOptions): Log {
  if (options.format === "json") return winstonLog(options);
  let loaded: Log | undefined;
  const log = (): Log => (loaded ??= winstonLog(options));
  return {
    info: (...line) => log().info(...line),
    warn: (...line) => log().warn(...line),
    error: (...line) => log().error(...line),
  };
}

function winstonLog({ format, level, write }: LogOptions): Log {
  const winston = createRequire(import.meta.url)("winston") as typeof Winston;
  const { combine, json, printf, timestamp } = winston.format;
  const text = printf(
    ({ level: kind, message }) =>
      `${kind === "info" ? "" : kind === "warn" ? "warning: " : "error: "}${String(message)}`,
  );
  const transport = new winston.transports.Console({
    log(info: Record<symbol, string>, next: () => void): void {
      write(info[Symbol.for("message")]!);
      next();
    },
  });
  return winston.createLogger({
    level,
    format: format === "json" ? combine(timestamp(), json()) : text,
    transports: [transport],
  });
}
