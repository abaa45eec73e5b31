/** MDH blocks spelled out from the tables, so that the client and the simulator cannot share a mistake. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { bigEndian, ebcdic, join, row } from "./bytes.js";
import { scratch } from "./scratch.js";

export const USER = "00000161";
export const PASSWORD = "S3CR3TPW";
export const CONTROL = "20263521";

const digits = (value: number, length: number) => String(value).padStart(length, "0");

export const ours = {
  logon: ebcdic(row(68, { 1: "01", 3: "140509", 9: USER, 61: PASSWORD })),
  mdls: ebcdic(row(65, { 1: "03", 3: "140509", 9: USER, 17: "07", 61: "MDLS" })),
  request: (control: string, first: string, count: string) =>
    ebcdic(
      row(86, { 1: "07", 3: "140509", 9: USER, 17: "07", 61: "MDLS", 65: "AD", 67: control, 75: first, 81: count }),
    ),
  logoff: ebcdic(row(60, { 1: "90", 3: "140509", 9: USER, 17: "07" })),
};

const start = (type: string) => ({ 1: type, 3: "120000", 9: USER, 17: "07", 19: "SIM1" });

export const theirs = {
  logon: (verdict = "A", text = "") => ebcdic(row(142, { ...start("02"), 61: verdict, 63: text })),
  mdls: (verdict = "A") => ebcdic(row(146, { ...start("04"), 61: "MDLS", 65: verdict })),
  status: ebcdic(row(60, start("06"))),
  refusedData: (reason: string) => ebcdic(row(70, { ...start("08"), 53: CONTROL, 61: `R${reason}00000004` })),
  data(transactions: Buffer[], { control = CONTROL, binary = false, count = transactions.length } = {}) {
    const length = (value: number) => (binary ? bigEndian(value, 4) : ebcdic(digits(value, 4)));
    const rest = join(transactions.map((each) => join(length(each.length + 4), each)));
    return join(
      ebcdic(row(62, { ...start("08"), 53: control, 61: "A" })),
      length(count),
      length(rest.length + 4),
      rest,
    );
  },
  end: (word = "END ") =>
    ebcdic(row(78, { ...start("08"), 53: CONTROL, 61: "A", 63: "0000", 67: "0012", 71: "0008", 75: word })),
  logoff: (verdict = "A") => ebcdic(row(142, { ...start("91"), 61: verdict })),
  failure: ebcdic(row(145, { ...start("99"), 61: "MDLS", 65: "A", 66: "SIMULATED FAILURE" })),
};

export function message(
  sequence: number,
  { destination = "01", flag = "O", body = `BODY ${destination} ${sequence}` } = {},
) {
  return ebcdic(row(20, { 2: flag, 4: USER, 12: destination, 14: "-", 15: digits(sequence, 6) }) + body);
}

export function mdhConfig(port: number, more = {}) {
  return {
    sources: [
      {
        name: "mailbox",
        kind: "mdh",
        host: "127.0.0.1",
        port,
        tls: false,
        user: USER,
        password: { env: "MDH_PASSWORD" },
        ...more,
      },
    ],
  };
}

/** A self-signed certificate for the loopback address. */
export function certificate(name = "IP:127.0.0.1") {
  const folder = scratch();
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test -addext subjectAltName=${name} -keyout key -out cert`;
  execFileSync("openssl", args.split(" "), { cwd: folder, stdio: "pipe" });
  const paths = { cert: joinPath(folder, "cert"), key: joinPath(folder, "key") };
  return { paths, cert: readFileSync(paths.cert), key: readFileSync(paths.key) };
}
