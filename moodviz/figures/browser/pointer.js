// Pointing at a value, by mouse, finger or arrow key, shades its tail and gives its p-values.

import { make } from "./dom.js";

export class Pointer {
  constructor(plot) {
    this.plot = plot;
    this.shade = make("div", { class: "shade", hidden: "" });
    this.readout = make("div", { class: "readout", "aria-live": "polite" });
    const { frame } = plot;
    frame.append(this.shade, this.readout);
    frame.role = "application";
    frame.ariaLabel = "The tail of each value. The arrow keys choose the value.";
    for (const kind of ["pointermove", "pointerdown"]) {
      frame.addEventListener(kind, (event) => this.pointAt(event.clientX));
    }
    frame.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.hide());
    frame.addEventListener("blur", () => this.hide());
    frame.addEventListener("keydown", (event) => this.press(event));
  }

  // `tails` has a column for each thing that is said of a value, as `figures/tails.py` makes it.
  use(tails) {
    this.tails = tails;
    this.plot.frame.tabIndex = tails ? 0 : -1;
    this.hide();
  }

  hide() {
    this.index = null;
    this.shade.hidden = true;
    this.readout.replaceChildren();
  }

  pointAt(clientX) {
    const box = this.plot.box();
    if (!(this.tails && box)) return;
    const share = (clientX - box.left) / box.width;
    const gaps = this.tails.at.map((x) => Math.abs(this.plot.share(x) - share));
    this.show(gaps.indexOf(Math.min(...gaps)));
  }

  press(event) {
    if (event.key === "Escape") this.hide();
    const move = { ArrowLeft: -1, ArrowRight: 1, PageDown: -10, PageUp: 10 }[event.key];
    const last = (this.tails?.at.length ?? 0) - 1;
    const index = move ? (this.index ?? -1) + move : { Home: 0, End: last }[event.key];
    if (index === undefined || last < 0) return;
    event.preventDefault();
    this.show(Math.max(0, Math.min(last, index)));
  }

  show(index) {
    const [box, frame] = [this.plot.box(), this.plot.frame.getBoundingClientRect()];
    if (index === this.index || !box) return;
    this.index = index;
    const { at, width, firstUpper, symbol, value, count, total, heading, rows } = this.tails;
    const isUpper = index >= firstUpper;
    const edge = this.plot.share(at[index] + (isUpper ? -width : width) / 2) * box.width;
    const [from, to] = isUpper ? [edge, box.width] : [0, edge];
    const [left, top] = [box.left - frame.left, box.top - frame.top];
    this.shade.hidden = false;
    this.shade.style.cssText = `left: ${left + from}px; width: ${to - from}px;
      top: ${top}px; height: ${box.height}px`;
    // The words go on the side away from the pointer.
    const side = edge > box.width / 2 ? `left: ${left + 6}px` : "right: 16px";
    this.readout.style.cssText = `top: ${top}px; ${side}`;
    const line = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
    const cells = ([name, ...columns]) => [name, ...columns.map((column) => column[index])];
    this.readout.replaceChildren(
      make("b", {}, `${symbol} ${isUpper ? "≥" : "≤"} ${value[index]}`),
      count ? ` in ${count[index].toLocaleString("en")} of ${total}` : "",
      make("table", {}, line("th", heading), ...rows.map((row) => line("td", cells(row)))),
    );
  }
}
