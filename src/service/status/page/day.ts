/** Today in New York as an axis, which the pickups and the message flow share. */
import { addDays } from "../../../catalog/calendar.js";
import { easternDay, easternInstant } from "../../../catalog/clock.js";
import type { Html } from "./html.js";
import { html } from "./html.js";

export class Day {
  readonly date: string;
  /** They are 23 or 25 hours apart when the clocks change. */
  readonly start: number;
  readonly end: number;

  constructor(readonly now: Date) {
    this.date = easternDay(now);
    this.start = easternInstant(this.date, "00:00").getTime();
    this.end = easternInstant(addDays(this.date, 1), "00:00").getTime();
  }

  /** From 0 to 100. */
  place(instant: string | Date): number {
    return Math.min(100, Math.max(0, (100 * (new Date(instant).getTime() - this.start)) / (this.end - this.start)));
  }

  left(instant: string | Date): string {
    return `left:${Math.min(98, this.place(instant)).toFixed(2)}%`;
  }

  hours(): Html {
    const hours = ["00", "03", "06", "09", "12", "15", "18", "21"].map(
      (hour) => html`<span style="${this.left(easternInstant(this.date, `${hour}:00`))}">${hour}:00</span>`,
    );
    return html`<div class="hours">${hours}</div>`;
  }

  nowLine(): Html {
    return html`<span class="now" style="${this.left(this.now)}"></span>`;
  }
}
