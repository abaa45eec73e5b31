/** DTC for the model test. It knows only the bytes that reach it, and keeps the truth about each file. */
import {
  ID_USED,
  WRONG_DAY,
  acknowledgement,
  clean,
  mt548,
  refused,
  returnedFile,
  returnedHeader,
} from "../../../support/dtc-answers.js";

/** A folder whose files DTC takes at once, and in which the next step can be made to fail. */
export const wire = {
  hidden: new Map<string, Buffer>(),
  fault: "" as "" | "down" | "before" | "after",
  onSent: undefined as (path: string, name: string, bytes: Buffer) => void,
};

export class Outage extends Error {}

export const folderOnWire = (path: string) => ({
  async create(name: string) {
    if (wire.fault === "down") throw new Outage();
    wire.hidden.set(name, Buffer.alloc(0));
    return async (bytes: Buffer) => wire.hidden.has(name) && Boolean(wire.hidden.set(name, bytes));
  },
  async rename(from: string, to: string) {
    const [bytes, sends] = [wire.hidden.get(from), to.endsWith(".dat")];
    if (sends && wire.fault === "before") throw new Outage();
    if (!wire.hidden.delete(from)) return false;
    if (sends) wire.onSent(path, to, bytes);
    else wire.hidden.set(to, bytes);
    if (sends && wire.fault === "after") throw new Outage();
    return true;
  },
  list: async () => [...wire.hidden.keys()],
  remove: async (name: string) => wire.hidden.delete(name),
  close: async () => undefined,
});

export class Dtc {
  /** Every file that has come: `{ source, input, transmission, accepted, refused }`. */
  files = [];
  /** Every answer that has been made: `{ file, word, text }`. `text(again)` is as a reload or a resend would have it. */
  answers = [];
  #unread = [];
  #serial = 0;

  constructor(
    private readonly random: (below: number) => number,
    /** Its day, like 122126, and its time, like 120100. */
    private readonly clock: () => [string, string],
  ) {}

  receive(source: string, input: string, bytes: Buffer) {
    const records = bytes.toString("latin1").split(/\r?\n/).slice(0, -1);
    const transmission = records[0].startsWith("PSW")
      ? `${records[1].slice(19, 25)} ${records[1].slice(31, 34)}`
      : undefined;
    const file = { source, input, transmission, records, accepted: 0, refused: 0 };
    this.files.push(file);
    this.#unread.push(file);
    return file;
  }

  /** Edits all that has come, which may be a day late. */
  work() {
    for (const file of this.#unread.splice(0)) {
      if (file.transmission) this.#acknowledge(file);
      else if (file.records[0].startsWith("{")) this.#confirm(file);
      else this.#return(file);
    }
  }

  #say(file, word: string, text: () => string[]) {
    const first = text();
    this.answers.push({ file, word, text: (again: boolean) => (again ? text() : first) });
    if (word === "yes") file.accepted++;
    if (word === "no") file.refused++;
  }

  #acknowledge(file) {
    const [[day, time], [dated, id]] = [this.clock(), file.transmission.split(" ")];
    const trailer = file.records.at(-1);
    const facts = { day, time, count: Number(trailer.slice(20, 28)), cents: Number(trailer.slice(28, 45)) };
    const say = (word: string, status: string, flags?: string) =>
      this.#say(file, word, () => {
        const [control, ...rest] = acknowledgement(id, status, {
          ...facts,
          returned: flags ? [returnedHeader(id, dated, flags)] : [],
        });
        return [control.slice(0, 53) + this.#unique("") + control.slice(59), ...rest];
      });
    const isUsed = this.files.some(
      (each) => each.source === file.source && each.transmission === file.transmission && each.accepted,
    );
    if (this.random(8) === 0) say("unknown", "050");
    if (dated !== day) say("no", ...(this.random(3) ? ["999", WRONG_DAY] : ["555"]));
    else if (isUsed) say("no", "999", ID_USED);
    else if (this.random(3)) say("yes", "000");
    else say("no", this.random(2) ? "777" : "666");
  }

  #confirm(file) {
    const key = /\{108:(\w+)/.exec(file.records[0])[1];
    const say = (word: string, status: string, found = { key }) =>
      this.#say(file, word, () => mt548(status, { ...found, tracking: this.#unique("") }));
    if (this.random(2)) say("not yet", "SETT/DTCYSTAT/RCVD");
    if (this.random(6) === 0) say("unknown", "SETT/DTCYSTAT/NEWS");
    if (this.random(3) === 0) say("other", "SETT/DTCY/MAKD", { links: ["RELA//ANOTHER", `TRRF//${key}`] });
    if (this.random(3)) say("yes", "SETT/DTCYSTAT/ACPT");
    else say("no", "SETT/DTCYSTAT/NACT");
  }

  /** One file answers all its records. */
  #return(file) {
    const day = this.clock()[0].replace(/(..)(..)/, "$1/$2/");
    const wrong = file.records.map(() => this.random(4) === 0);
    const records = file.records.map((each, index) => (wrong[index] ? refused(each) : clean(each)));
    this.#say(file, wrong.includes(true) ? "no" : "yes", () =>
      returnedFile(records[0].slice(2, 8), records, this.#unique(":"), day),
    );
    // The records that DTC did not refuse stand.
    file.standing = wrong.map((each) => !each);
  }

  /** A time of day that no other answer has. */
  #unique(between: string) {
    const serial = ++this.#serial;
    return [13, Math.floor(serial / 60), serial % 60].map((part) => String(part).padStart(2, "0")).join(between);
  }
}
