/** One seeded history of an outbox, judged against what DTC really got and said. */
import { parseConfig } from "../../../../src/config/load.js";
import { DataError, UsageError } from "../../../../src/errors.js";
import { ingestInput } from "../../../../src/service/intake/files.js";
import { matchAnswers } from "../../../../src/service/sending/answers.js";
import { resolveSubmission } from "../../../../src/service/sending/resolve.js";
import { sendQueued } from "../../../../src/service/sending/send.js";
import { submit } from "../../../../src/service/sending/submit.js";
import { asLines } from "../../../support/dtc-answers.js";
import { SOURCES } from "../../../support/outbox.js";
import { Dtc, Outage, wire } from "./dtc.js";

export const [SENT_TWICE, NO_ACCEPTANCE, NO_ALARM] = [
  "sent twice",
  "accepted with no acceptance",
  "refused with no alarm",
];

const payment = (paymentAmount: string) => ({
  ddaNumber: "40017733",
  ddaName: "NAME",
  cusip: "037833100",
  payableDate: "2026-12-21",
  paymentAmount,
  paymentType: "D",
});
const movement = (transactionId: string) => ({
  participant: "161",
  cusip: "037833100",
  quantity: "100",
  transactionId,
  customerAccount: "ACCOUNT",
  reason: "X",
  processDate: "2026-12-18",
  taxId: "123456789",
});

const INPUTS = {
  payments: ["CF2DAR", [payment("100.25")]],
  "other payments": ["CF2DAR", [payment("7.00"), payment("8.00")]],
  movements: ["DRSDOI", [movement("A"), movement("B")]],
  command: ["MT530", [{ senderReference: "REF1", command: "AUTH", scope: "GLBL" }]],
};
/** Few inputs in a history make for many collisions. */
const MIXES = [["payments", "other payments"], ["payments"], ["movements"], ["command"]];

const config = parseConfig({ sources: SOURCES, outbound: { signon: "0161" } }, "/model", "config");
/** Working out each answer's form would take a third of the time. */
const AS_LINES = { recfm: "lines", encoding: "ascii" };
const log = { info() {}, warn() {}, error() {} };

class Broken extends Error {}

class History {
  readonly steps: string[] = [];
  readonly dtc: Dtc;
  readonly context;
  readonly #inputs: string[];
  #state: number;
  #time = Date.parse("2026-12-21T09:00-05:00");
  /** How many times the user has asked for each input to go again, by source and input. */
  #agains = new Map<string, number>();
  /** The answers that the journal has, and had at the backup. */
  #taken = new Set();
  #backup: Set<unknown> | undefined;

  constructor(
    private readonly journal,
    seed: number,
  ) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) || 1;
    this.#inputs = MIXES[seed % MIXES.length];
    this.context = { config, journal, handlers: [], log, now: () => new Date(this.#time) };
    this.dtc = new Dtc(this.random, () => {
      const text = new Date(this.#time - 5 * 3_600_000).toISOString().replace(/\D/g, "");
      return [text.slice(4, 8) + text.slice(2, 4), text.slice(8, 14)];
    });
    wire.hidden.clear();
    wire.onSent = (path, name, bytes) => {
      const { file } = this.#all().find(({ tag }) => name.includes(tag));
      this.dtc.receive(path.endsWith("pse-up") ? "pse" : "dtc", file, bytes);
    };
  }

  random = (below: number) => {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 8) % below;
  };

  async step() {
    this.#time += 300_000;
    const name = this.#pick([
      ...["submit", "submit", "submit", "submit", "answer", "answer", "answer"],
      ...["serve", "resolve", "sleep", "backUpOrRestore", "backUpOrRestore"],
    ]);
    this.steps.push(name);
    await this[name]();
    this.#check();
  }

  async submit(
    input = this.#pick(this.#inputs),
    to = this.random(4) ? "dtc" : "pse",
    fault = this.#pick(["", "", "", "down", "down", "before", "after"]),
  ) {
    const [name, records] = INPUTS[input];
    const again = this.random(7) === 0;
    if (again) this.#agains.set(`${to} ${input}`, (this.#agains.get(`${to} ${input}`) ?? 0) + 1);
    this.steps.push(`(${input} to ${to}${again ? ", again" : ""}${fault ? `, ${fault}` : ""})`);
    const rows = {
      name: input,
      addTo: async (batch) => records.forEach((each, index) => batch.addRecord(index + 1, each)),
    };
    const mode = name === "MT530" && to === "pse" ? "test" : "production";
    wire.fault = fault;
    await submit(this.context, name, rows, { to, mode, again, ignoreHours: true }).catch((error) => {
      if (!(error instanceof Outage || (error instanceof DataError && error.message.includes("--again")))) throw error;
    });
    wire.fault = "";
  }

  async serve() {
    for (const source of config.sources) await sendQueued(this.context, source);
  }

  /** Any answer that DTC has made: a new one, a late one, or one that has come before. */
  async answer() {
    if (this.random(4)) this.dtc.work();
    const unseen = this.dtc.answers.filter((each) => !this.#taken.has(each));
    const answer = this.#pick(unseen.length > 0 && this.random(4) ? unseen : this.dtc.answers);
    if (answer) await this.#take(answer, this.#taken.has(answer) && this.random(2) === 0);
  }

  sleep() {
    this.#time += 86_400_000;
  }

  /** An operator may wrongly say "unsent", and even queue the input again, but then DTC's answers come. */
  async resolve() {
    const found = this.#pick(this.#all().filter(({ state, alarm }) => alarm || state === "queued"));
    if (!found) return;
    const as =
      found.state === "in doubt" ? this.#pick(["sent", "unsent"]) : found.state === "queued" ? "unsent" : "seen";
    this.steps.push(`(${found.id} as ${as})`);
    await resolveSubmission(this.context, found.id, as).catch((error) => {
      if (!(error instanceof UsageError)) throw error;
    });
    if (as !== "unsent") return;
    if (this.random(2)) await this.submit(found.file, found.source, "down");
    await this.#catchUp();
  }

  /** The backups that matter hold input that has not gone yet, and then goes. */
  async backUpOrRestore() {
    if (!this.#backup) {
      if (this.random(2)) await this.submit(undefined, undefined, this.#pick(["down", "down", "before"]));
      this.steps.push("(back up)");
      this.journal.run("SAVEPOINT backup");
      this.#backup = new Set(this.#taken);
      if (this.random(2) === 0) return;
      this.steps.push("serve");
      return this.serve();
    }
    this.steps.push("(restore)");
    this.journal.run("ROLLBACK TO backup");
    this.#taken = new Set(this.#backup);
    for (const { id, state } of this.#all())
      if (state === "queued" && this.random(2)) await resolveSubmission(this.context, id, "unsent");
    await this.#catchUp();
    for (const file of this.dtc.files) file.mayBeForgotten = true;
  }

  async #catchUp() {
    this.dtc.work();
    for (const answer of this.dtc.answers) if (!this.#taken.has(answer)) await this.#take(answer, false);
  }

  async #take(answer, again: boolean) {
    const { file, word } = answer;
    const isNew = !this.#taken.has(answer);
    this.#taken.add(answer);
    this.steps.push(
      `(${word} to ${file.input} ${file.transmission ?? ""} from ${file.source}${again ? ", resent" : ""})`,
    );
    const unmatched = this.#unmatchedAlarms();
    const chunks = () => [asLines(answer.text(again))];
    const { quarantined } = await ingestInput(this.context, { source: file.source, name: "answer", chunks }, AS_LINES);
    if (quarantined) throw new Error(quarantined.reason);
    await matchAnswers(this.context);
    if (word === "no" && isNew && !this.#showsRefusal(file) && this.#unmatchedAlarms() === unmatched)
      throw new Broken(NO_ALARM);
  }

  #unmatchedAlarms() {
    return this.journal.run("SELECT id FROM answers WHERE alarm = 1").length;
  }

  /** A submission that it could be about has an alarm, or is rejected already. */
  #showsRefusal(file) {
    const possible = this.#all().filter(
      (each) =>
        each.source === file.source &&
        (file.transmission ? each.transmission_id === Number(file.transmission.slice(7)) : each.file === file.input),
    );
    return possible.some(({ alarm, state }) => alarm || state === "rejected");
  }

  #check() {
    const counts = new Map<string, number>();
    for (const { source, input, mayBeForgotten, accepted, standing = [] } of this.dtc.files) {
      // Input that DTC refused whole, and that the journal has lost, cannot be known again, and has had no effect.
      if (mayBeForgotten && !accepted && !standing.includes(true)) continue;
      const key = `${source} ${input}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      if (counts.get(key) > 1 + (this.#agains.get(key) ?? 0)) throw new Broken(SENT_TWICE);
    }
    for (const each of this.#all().filter(({ state }) => state === "accepted")) {
      const transmission =
        each.transmission_id &&
        `${each.day.replace(/..(..)-(..)-(..)/, "$2$3$1")} ${String(each.transmission_id).padStart(3, "0")}`;
      const heard = [...this.#taken].filter(
        ({ file }) =>
          file.source === each.source && file.input === each.file && file.transmission === (transmission ?? undefined),
      );
      const isAccepted =
        each.function === "DRSDOI"
          ? INPUTS[each.file][1].every((_, index) => heard.some(({ file }) => file.standing[index]))
          : heard.some(({ word }) => word === "yes");
      if (!isAccepted) throw new Broken(NO_ACCEPTANCE);
    }
  }

  #all() {
    return this.journal.run("SELECT * FROM submissions");
  }

  #pick(all) {
    return all[this.random(all.length || 1)];
  }
}

/** Gives the rule that the history broke, with its steps, and what DTC did in it. The journal is left as it was. */
export async function runHistory(journal, seed: number, length: number) {
  const history = new History(journal, seed);
  journal.run("SAVEPOINT history");
  try {
    for (let step = 0; step < length; step++) await history.step();
    return { files: history.dtc.files };
  } catch (error) {
    if (!(error instanceof Broken)) throw new Error(`Seed ${seed}: ${history.steps.join(" ")}`, { cause: error });
    return {
      files: history.dtc.files,
      broken: error.message,
      story: `Seed ${seed}, ${error.message}: ${history.steps.join(" ")}`,
    };
  } finally {
    journal.run("ROLLBACK TO history");
    journal.run("RELEASE history");
  }
}
