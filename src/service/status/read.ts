/** What `status`, the page and the metrics show. */
import type { Progress } from "../../pickup/progress.js";
import { countFiles, latestFiles, totalRecords } from "../../recovery/entries.js";
import { standingAlarms } from "../alarms/acknowledge.js";
import { alarmOf } from "../alarms/alarm.js";
import type { Context } from "../context.js";
import { layoutStatus } from "./layouts.js";
import { readPresence, silenceOf } from "./presence.js";
import type * as Shape from "./shape.js";
import { SHOWN, readWatched } from "./watched.js";

export async function readStatus(context: Context): Promise<Shape.Status> {
  const { database } = context.journal;
  const watched = await readWatched(context);
  const standing = await standingAlarms(context, watched);
  const service = await readPresence(context, watched.health);
  return {
    at: context.now().toISOString(),
    service,
    files: await countFiles(database),
    records: await totalRecords(database),
    quarantined: watched.quarantine.count,
    consumers: watched.consumers,
    sources: watched.sources,
    notifiers: watched.notifiers,
    gaps: watched.gaps,
    pickups: watched.pickups.map(pickupStatus),
    submissions: watched.outbox.submissions,
    layouts: await layoutStatus(context),
    latestFiles: (await latestFiles(database, SHOWN)).map(
      ({ position, region, file, recordCount, source, receivedAt }) => ({
        entry: position,
        region,
        function: file.function,
        creationDate: file.creationDate,
        records: recordCount,
        source,
        file: file.name,
        receivedAt,
      }),
    ),
    alarms: [...silenceOf(service), ...standing.filter(({ acknowledged }) => !acknowledged).map(alarmOf)],
    acknowledged: standing.flatMap((each) =>
      each.acknowledged ? { ...alarmOf(each), acknowledged: each.acknowledged } : [],
    ),
  };
}

function pickupStatus({ source, function: name, dates, opens, closes, state, arrival }: Progress): Shape.PickupStatus {
  const creationDate = arrival?.creationDate ?? dates[0];
  const [at, until] = [opens.toISOString(), closes.toISOString()];
  return { source, function: name, creationDate, at, until, state, receivedAt: arrival?.receivedAt ?? null };
}
