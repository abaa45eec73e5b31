import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it } from "vitest";
import { masked } from "../../../src/delivery/webhook/refusal.js";
import { readStatus } from "../../../src/service/status/read.js";
import { byHand, testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { afterTest, setEnv } from "../../support/scratch.js";

const RECORD = {
  function: "DWAP",
  type: "detail",
  fields: { name: "JANE O'NEIL", taxId: "123456789", amount: "1250.10" },
};

it.each([
  ['{"error":"unknown tenant","code":4012}', '{"error":"unknown tenant","code":4012}'],
  ["DWAP detail: name Jane O'Neil is not allowed", "DWAP detail: name *** O'*** is not allowed"],
  ["taxId 123-45-6789 or 1234567...", "taxId *** or ***..."],
  ["amount 1,250.10 is too high", "amount *** is too high"],
  ['{"got":"x\\nJANE"}', '{"got":"x ***"}'],
  ["the secret open sesame is wrong, so we stay open", "the secret *** is wrong, so we stay open"],
  [`body ${Buffer.from(JSON.stringify(RECORD)).toString("base64")}`, "body ***"],
  ["one\r\n\terror: two\x1b[2J\u202e", "one error: two [2J"],
  ["no ".repeat(500), `${"no ".repeat(66)}no...`],
])("shows %j safely", (answer, shown) => expect(masked(answer, [RECORD], ["open sesame"])).toBe(shown));

const HOLDER = {
  fields: {
    names: ["JOSÉ MÜLLER", "VANDERBILTSON", "山田太郎"],
    street: "12 ELM STREET",
    taxId: "123456789",
    remark: "MISSING TENANT HEADER, SEE DESIGN COMMUNICATIONS",
  },
  problems: [{ message: "is not a valid date" }],
};

it.each([
  ["too long: VANDERBILT...", "too long: ***..."],
  ["too long: Vanderbilt...", "too long: ***..."],
  ["...DERBILTSON", "...***"],
  ["bad nameVANDERBILTSON", "bad ***"],
  ["Jose Muller", "*** ***"],
  ['{"got":"JOS\\u00c9 M\\u00dcLLER"}', '{"got":"*** M ***"}'],
  ["JOSÃ‰", "***‰"],
  ["JOS&Eacute;", "***"],
  ["street=12%20ELM%20STREET", "***=*** *** ***"],
  ["\\x22ELM\\x22", "***"],
  ["\x1b[31mELM", "***"],
  ["山田は無効です", "***"],
  ["ssn 123 45 6789", "ssn ***"],
  ["ssn ending 6789", "ssn ending ***"],
  [`got ${btoa("123456789")}`, "got ***"],
  [`got ${Buffer.from("VANDERBILTSON").toString("hex")}`, "got ***"],
  [Buffer.from("VANDERBILTSON 123456789", "utf16le").toString(), "*** ***"],
  ["bad token tok_9fQ2xLm0...", "bad token tok_***..."],
])("hides the data in %j", (answer, shown) => expect(masked(answer, [HOLDER], ["tok_9fQ2xLm0pZ7w"])).toBe(shown));

it.each([
  "missing tenant header",
  '{"error":"INVALID_SIGNATURE","status":401}',
  "Authentication failed: sign the request, then validate it",
])("shows %j whole, though the records have words like it", (answer) =>
  expect(masked(answer, [HOLDER], [])).toBe(answer),
);

async function refusedBy(answer, authorization = "Bearer sesame") {
  const server = createServer(async (request, response) => answer(response, await text(request), request));
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => server.close().closeAllConnections());
  setEnv({ SECRET: "signing-secret", AUTH: authorization });
  const url = `http://127.0.0.1:${server.address().port}/in?key=letmein`;
  const hook = { name: "hook", kind: "webhook", url, secret: { env: "SECRET" }, authorization: { env: "AUTH" } };
  const { context, ingest, logged } = await testContext({ consumers: [hook] });
  await ingest(sample("OCMOPA", { count: 1 }));
  await (
    await byHand(context)
  )();
  return { ...(await readStatus(context)).consumers[0], log: logged.join("\n") };
}

it("shows the start of a refusal in the status and the log, without the secrets or the record that it echoes", async () => {
  let fields;
  const { error, parked, log } = await refusedBy((response, body, { url, headers }) => {
    [{ fields }] = JSON.parse(body).records;
    response
      .writeHead(422)
      .end(`schema mismatch at ${url} as ${headers.authorization}: ${Object.values(fields).join(" ")}`);
  });
  expect([parked, error]).toEqual([true, expect.stringContaining('It said: "schema mismatch at /in?key=*** as ***: ')]);
  expect(log).toContain("schema mismatch");
  const values = Object.values(fields).filter((value) => String(value).length > 4);
  expect(values.length).toBeGreaterThan(1);
  expect(values.filter((value) => value !== null && error.includes(value))).toEqual([]);
});

it.each([
  ["never ends", (response) => response.writeHead(400).write("too long ".repeat(1000))],
  ["is broken off", (response) => response.writeHead(400).write("too long ", () => response.destroy())],
])("still parks when the body %s", async (_, answer) => {
  expect(await refusedBy(answer)).toMatchObject({ parked: true, error: expect.stringContaining("too long") });
});

it("hides the password inside a Basic authorization", async () => {
  const refuse = (response) => response.writeHead(401).end("wrong password hunter2");
  expect((await refusedBy(refuse, `Basic ${btoa("bank:hunter2")}`)).error).toContain('"wrong password ***"');
});
