import winston from "winston";
import type { Log } from "../../log.js";

export interface LogOptions {
  readonly format: "text" | "json";
  readonly level: "info" | "warn" | "error";
  /** Takes each finished line. */
  readonly write: (line: string) => void;
}

export function createLog({ format, level, write }: LogOptions): Log {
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
