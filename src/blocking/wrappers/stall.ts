/** Ticks are counted, not time, so that a process that was busy or paused is not taken for one that is stuck. */
const TICK_MS = 1000;
const MOST_IDLE_TICKS = 10;

/** Gives up on a library that has stopped reading its input, and neither answers nor fails. */
export class StallWatch {
  #idleTicks = 0;
  #isReading = false;

  /** The library's input. A slow read is not its fault. */
  async *input<T>(chunks: AsyncIterable<T>): AsyncGenerator<T> {
    this.#isReading = true;
    for await (const chunk of chunks) {
      [this.#isReading, this.#idleTicks] = [false, 0];
      yield chunk;
      this.#isReading = true;
    }
    this.#isReading = false;
  }

  answer<T>(work: Promise<T>): Promise<T> {
    this.#idleTicks = 0;
    return new Promise((resolve, reject) => {
      const timer = setInterval(() => {
        if (this.#isReading || ++this.#idleTicks < MOST_IDLE_TICKS) return;
        clearInterval(timer);
        reject(new Error("it stalled"));
      }, TICK_MS);
      work.finally(() => clearInterval(timer)).then(resolve, reject);
    });
  }
}
