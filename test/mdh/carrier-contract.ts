import { expect, it } from "vitest";
import { UnavailableError } from "../../src/errors.js";
import type { Carrier } from "../../src/mdh/carrier.js";

export interface Gateway {
  /** With a time limit of about a second. */
  carrier: Carrier;
  /** The blocks that have reached the gateway. */
  received(): Buffer[] | Promise<Buffer[]>;
  reply(block: Buffer): void;
  /** How many replies the gateway may count as delivered. */
  confirmed(): number | Promise<number>;
  cut(): void;
}

/** What an MDH conversation relies on from any carrier. */
export function carrierContract(open: () => Promise<Gateway>) {
  const [small, large] = [Buffer.of(0, 0x15, 0x25, 0xff), Buffer.alloc(4085, 0xc1)];

  it("carries blocks both ways, whole, unchanged and in order", async () => {
    const { carrier, received, reply } = await open();
    expect(await carrier.leftover()).toBeUndefined();
    for (const block of [small, large]) await carrier.send(block);
    await expect.poll(received).toEqual([small, large]);
    [large, small].forEach((block) => reply(block));
    for (const block of [large, small]) {
      expect(await carrier.receive()).toEqual(block);
      await carrier.confirm();
    }
  });

  it("confirms a block only when told to", async () => {
    const { carrier, reply, confirmed } = await open();
    [small, large].forEach((block) => reply(block));
    await carrier.receive();
    await carrier.confirm();
    await carrier.receive();
    await carrier.close();
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect(await confirmed()).toBe(1);
  });

  it("gives up on silence", async () =>
    expect((await open()).carrier.receive()).rejects.toBeInstanceOf(UnavailableError));

  it("reports a broken line as something to try again, and still closes", async () => {
    const { carrier, cut } = await open();
    cut();
    await expect(carrier.receive()).rejects.toBeInstanceOf(UnavailableError);
    await carrier.close();
  });
}
