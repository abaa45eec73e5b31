import winston from "winston";

/** Any logger with these three methods will do, winston's and the console included. */
export interface Log {
  info(message: string, facts?: object): void;
  warn(message: string, facts?: object): void;
  error(message: string, facts?: object): void;
}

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
