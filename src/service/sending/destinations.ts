/** A source as a place to send to. */
import type { InputFunction } from "../../catalog/input/edits.js";
import type { CodePage } from "../../codec/code-page.js";
import { codePage } from "../../codec/code-page.js";
import { mqIdleMs, mqSettings } from "../../config/mq-settings.js";
import type { Config, SourceConfig } from "../../config/schema.js";
import { UsageError } from "../../errors.js";
import type { Built } from "../../outbound/batch.js";
import type { Wrap } from "../../outbound/render.js";
import { isTransmission, pageFor, render } from "../../outbound/render.js";
import type { Transport } from "../../outbound/transport.js";
import { DropTransport } from "../../pickup/drop.js";
import { localFolder } from "../../pickup/local-folder.js";

export interface Destination {
  readonly isMq: boolean;
  /** Where input goes, in words. */
  readonly route: string;
  /** Refuses a function that cannot go this way. */
  pageFor(input: InputFunction): CodePage;
  pieces(built: Built, wrap: Wrap | undefined): Iterable<Buffer>;
  open(): Promise<Transport>;
}

export function canSend(source: SourceConfig): boolean {
  return source.kind === "mq"
    ? source.submitQueue !== undefined
    : source.kind !== "mdh" && source.outgoing !== undefined;
}

export function destinationOf(config: Config, source: SourceConfig): Destination {
  const { name } = source;
  if (source.kind === "mdh")
    throw new UsageError(`Nothing can be sent by ${name}: DTC's layouts for MDH input are not published.`);
  if (!canSend(source))
    throw new UsageError(
      `To send by ${name}, give it ${source.kind === "mq" ? "`submitQueue` and `syncQueue`" : "`outgoing`"} in the config.`,
    );
  const { submitEncoding } = source;
  if (source.kind !== "mq") {
    return {
      isMq: false,
      route:
        source.kind === "folder" ? `the folder ${source.outgoing}` : `${source.outgoing} on ${source.host}, by SFTP`,
      pageFor: (input) => pageFor(input, source.submitFormat, submitEncoding),
      pieces: (built, wrap) => render(built, source.submitFormat, wrap),
      open: async () =>
        new DropTransport(
          source.kind === "folder"
            ? localFolder(source.outgoing!)
            : (await (await import("../intake/sftp.js")).connectSftp(source)).folder(source.outgoing!),
        ),
    };
  }
  const page = codePage(submitEncoding ?? "ebcdic");
  return {
    isMq: true,
    route: `the queue ${source.submitQueue} of ${source.queueManager}`,
    pageFor(input): CodePage {
      if (isTransmission(input)) throw new UsageError("CF2DAR is a file function. Send it by a folder or sftp source.");
      return page;
    },
    // Assumed: one record a message, with no envelope.
    pieces: ({ records }) => records,
    async open(): Promise<Transport> {
      const { MqTransport } = await import("../../mq/transport.js");
      const ccsid = page.ebcdic ? Number(page.name.slice(2)) : 819;
      const connection = { ...mqSettings(source, name, source.timeoutSeconds), idleMs: mqIdleMs(config) };
      return new MqTransport({ connection, queue: source.submitQueue!, syncQueue: source.syncQueue, ccsid });
    },
  };
}
