import { expect, it } from "vitest";
import { parseConfig } from "../../src/config/load.js";

const MAIL = { name: "mail", kind: "email", host: "mail.bank.example", from: "a@bank.example", to: "b@bank.example" };
const HOOK = { name: "chat", kind: "webhook", url: "http://127.0.0.1/" };

it.each([
  [[{ ...MAIL, from: "a@bank.example\r\nBcc: c@bank.example" }], /notify\[0\].from: must be one address/],
  [[{ ...MAIL, to: "b@bank.example, c@bank.example" }], /notify\[0\].to: must be one address/],
  [[{ ...MAIL, to: ["b@bank.example\n"] }], /notify\[0\].to\[0\]: must be one address/],
  [[{ ...MAIL, user: "me" }], /`user` and `password` go together/],
  [[{ ...MAIL, user: "me", password: "hunter2" }], /so that no secret is written in the config/],
  [[{ ...MAIL, user: "me", password: { env: "P" }, tls: false }], /in the clear/],
  [[{ ...HOOK, tls: { ca: "ca.pem" } }], /`tls` has no effect on an http:\/\/ URL/],
  [[{ ...HOOK, url: "chat.example" }], /notify\[0\].url: must be a URL/],
  [[HOOK, HOOK], /two notifiers are named "chat"/],
  [[{ name: "pager", kind: "command", run: "page --now" }], /must be a list/],
  [[{ name: "pager", kind: "command", run: [] }], /must start with a program/],
])("refuses the notifiers %j", (notify, complaint) => {
  expect(() => parseConfig({ notify }, ".", "config")).toThrow(complaint);
});
