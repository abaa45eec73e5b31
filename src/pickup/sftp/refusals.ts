/** What a server means by a failed request. Its status is the `code` of the error's cause. */
import { UsageError, messageOf } from "../../errors.js";

export const STATUS = { end: 1, noSuchFile: 2, permissionDenied: 3, noSuchPath: 10 };

export function statusOf(error: unknown): number | undefined {
  const { code } = ((error as Error).cause ?? {}) as { code?: unknown };
  return typeof code === "number" ? code : undefined;
}

/** The server has answered, and has said no. */
export function isRefusal(error: unknown): boolean {
  return statusOf(error) !== undefined;
}

/** Some servers give every failure the same status, and say the rest in words. */
export function isMissing(error: unknown): boolean {
  const status = statusOf(error);
  if (status === STATUS.noSuchFile || status === STATUS.noSuchPath) return true;
  return isRefusal(error) && /no such|not exist|not found/i.test(messageOf((error as Error).cause));
}

export function noSuchFolder(host: string, folder: string): UsageError {
  return new UsageError(
    `SFTP on ${host} has no folder ${folder}. Check \`remotePath\`, \`remotePaths\` and \`outgoing\`.`,
  );
}

/** Undefined where the work fails in a way that is expected. */
export async function unless<T>(work: Promise<T>, isExpected: (error: unknown) => boolean): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}
