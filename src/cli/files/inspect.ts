import { InputFile } from "../../reader/input.js";
import type { DataSetSurvey, FileSurvey, Survey } from "../../reader/survey.js";
import { survey } from "../../reader/survey.js";
import { print, printJsonLines, table } from "../output.js";
import { STANDARD_INPUT } from "../read-argument.js";
import type { ReadFlags } from "../read-flags.js";
import { readOptionsWithLayout } from "../read-flags.js";
import { printable, progress, say } from "../terminal.js";

const CONTAINERS = {
  disk: "a disk file",
  aws: "an AWS tape image",
  het: "a HET tape image",
  simh: "a SIMH tape image",
};

export async function inspect(path: string, flags: ReadFlags & { json?: boolean }): Promise<void> {
  const options = await readOptionsWithLayout(flags);
  const input = path === "-" ? undefined : await InputFile.open(path);
  const shown = progress(path);
  const found = await survey(
    input?.chunks(shown.update) ?? process.stdin,
    input?.name ?? STANDARD_INPUT,
    options,
  ).finally(() => input?.close());
  shown.finish();
  await (flags.json ? printJsonLines([found]) : print(describe(found)));
  for (const warning of found.warnings) say(`warning: ${warning}`);
  for (const fault of found.faults) say(`error: ${fault}`);
  if (found.faults.length > 0) process.exitCode = 1;
}

function describe({ file, container, wrappers, dataSets, faults }: Survey): string {
  const what = container ? CONTAINERS[container] : "not readable";
  const heading = `${printable(file)}: ${what}${wrappers.length > 0 ? ` (${wrappers.join(", ")})` : ""}\n`;
  return heading + dataSets.map(describeDataSet).join("") + (faults.length === 0 ? "No faults found.\n" : "");
}

function describeDataSet({ number, member, label, blocks, readings, files }: DataSetSurvey): string {
  const labelled = label
    ? `${label.name}${label.recfm ? `, RECFM ${label.recfm} ${label.lrecl}/${label.blockSize}` : ""}`
    : "no labels";
  const parts = [member !== undefined && `member ${member}`, blocks !== null && `${labelled}, ${blocks} blocks read`];
  const about = parts.filter(Boolean).join(", ");
  const heading = about ? `Data set ${number}: ${printable(about)}\n` : "";
  return heading + files.map(describeFile).join("\n") + describeReadings(readings);
}

function describeReadings(readings: DataSetSurvey["readings"]): string {
  const lines = readings.map(({ framing, flags, against, taken }) => {
    const verdict = against.length > 0 ? against.join("; ") : "nothing against it";
    return `    ${taken ? "taken    " : "not taken"}  ${printable(`${framing} (${flags}): ${verdict}`)}\n`;
  });
  return lines.length > 0 ? `  readings weighed\n${lines.join("")}` : "";
}

function describeFile({ function: name, encoding, framing, header, records, types }: FileSurvey): string {
  const reload = header?.requested?.startsWith("SPEC") ? `, reloaded as ${header.requested}` : "";
  const proof = header ? ", as the header says" : ", with no count to prove them by";
  const kinds = Object.entries(types).map(([type, count]) => `${count} ${type}`);
  const rows = [
    ["function", name ?? "none: no DTC header"],
    ["header", header && `${header.form}, created ${header.creationDate ?? "on no date"}${reload}`],
    ["encoding", encoding],
    ["framing", framing],
    ["records", records === null ? header && `${header.recordCount} by the header; not proved` : `${records}${proof}`],
    ["types", kinds.join(", ")],
  ];
  return table(
    rows.filter(([, value]) => value),
    "  ",
  );
}
