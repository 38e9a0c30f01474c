// Two samples as dots on a line, which can be dragged or moved by the arrow keys.
// No two ever share a value, because the distribution that Python sent is that of untied ranks.

import { make } from "./dom.js";

export const [LEAST, MOST] = [0, 100];
const KEYS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };
const CLOSE = 4; // dots nearer than this stand above and below the line in turn
const tenths = (value) => Math.round(10 * value) / 10;

export class Dots {
  // `moved(isDone)` is called after each change of `samples`.
  constructor(moved) {
    this.moved = moved;
    this.lanes = ["x", "y"].map((name) => make("div", { class: `lane ${name}` }));
  }

  set(samples) {
    const sizes = (both) => both?.map((sample) => sample.length).join();
    const isSame = sizes(samples) === sizes(this.samples);
    this.samples = structuredClone(samples);
    if (isSame) return;
    this.lanes.forEach((lane, s) =>
      lane.replaceChildren(...samples[s].map((_, i) => this.dot(s, i))),
    );
  }

  dot(s, i) {
    const range = { "aria-valuemin": LEAST, "aria-valuemax": MOST };
    const dot = make("div", {
      class: "dot",
      role: "slider",
      tabindex: 0,
      "aria-label": `${"xy"[s]}${i + 1}`,
      ...range,
      onpointerdown: (event) => dot.setPointerCapture(event.pointerId),
      // WebKit would select the text that a drag passes over.
      onmousedown: (event) => (event.preventDefault(), dot.focus({ preventScroll: true })),
      onpointermove: (event) => {
        if (!dot.hasPointerCapture(event.pointerId)) return;
        const { left, width } = this.lanes[s].getBoundingClientRect();
        this.moveOne(s, i, Math.round(LEAST + ((event.clientX - left) / width) * (MOST - LEAST)));
      },
      onlostpointercapture: () => this.moved(true),
      onkeydown: (event) => {
        const target =
          { Home: LEAST, End: MOST }[event.key] ?? this.samples[s][i] + KEYS[event.key];
        if (Number.isNaN(target)) return;
        event.preventDefault();
        this.moveOne(s, i, target, Math.sign(KEYS[event.key] ?? 0));
        this.moved(true);
      },
    });
    return dot;
  }

  // A key hops `onwards` over a value that is taken. Otherwise the dot stops just short of it.
  moveOne(s, i, wanted, onwards = 0) {
    const now = this.samples[s][i];
    const taken = this.samples.flat().filter((value) => value !== now);
    let value = tenths(Math.max(LEAST, Math.min(MOST, wanted)));
    const step = onwards || Math.sign(now - value) / 10;
    while (taken.includes(value)) value = tenths(value + step);
    if (value === now || value < LEAST || value > MOST) return;
    this.samples[s][i] = value;
    this.moved(false);
  }

  // Moves a whole sample, unless that would take it off the line.
  moveAll(s, wanted) {
    const taken = [...this.samples[1 - s]];
    const values = wanted.map(tenths).map((value) => {
      while (taken.includes(value)) value = tenths(value + 0.1);
      taken.push(value);
      return value;
    });
    if (Math.min(...values) < LEAST || Math.max(...values) > MOST) return false;
    this.samples[s] = values;
    this.moved(false);
    return true;
  }

  // Places the dots, writes its rank in each, and returns the sample that holds each rank.
  draw() {
    const all = this.samples.flatMap((sample, s) => sample.map((value, i) => ({ value, s, i })));
    all.sort((a, b) => a.value - b.value);
    all.forEach(({ value, s, i }, place) => {
      const dot = this.lanes[s].children[i];
      dot.style.left = `${(100 * (value - LEAST)) / (MOST - LEAST)}%`;
      const isCrowded = this.samples[s].some(
        (other) => other !== value && Math.abs(other - value) < CLOSE,
      );
      const isEven = this.samples[s].filter((other) => other < value).length % 2 === 0;
      dot.className = `dot ${isCrowded ? (isEven ? "up" : "down") : ""}`;
      dot.textContent = place + 1;
      dot.ariaValueNow = value;
      dot.ariaValueText = `${value}, rank ${place + 1}`;
    });
    return all;
  }
}
