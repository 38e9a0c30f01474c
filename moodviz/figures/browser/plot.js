// One Plotly figure. Its titles and legend are HTML, which wraps on a phone and is quick to draw.

import { button, make } from "./dom.js";

const GRID = "rgba(132, 139, 150, 0.25)";
const GLYPHS = {
  circle: "●",
  "circle-open": "○",
  square: "■",
  "square-open": "□",
  diamond: "◆",
  "diamond-open": "◇",
  "triangle-up": "▲",
  "triangle-up-open": "△",
  "triangle-down": "▼",
  "triangle-down-open": "▽",
  star: "★",
  x: "✕",
  cross: "✚",
};

function swatch({ type, mode = "", marker = {}, line = {}, fillcolor, fillpattern }) {
  const mark = make("i", { "aria-hidden": "true" });
  if (type === "bar" || (fillcolor && !line.width)) {
    mark.className = marker.pattern || fillpattern ? "area hatched" : "area";
    mark.style.backgroundColor = fillcolor ?? marker.color;
    mark.style.opacity = marker.opacity ?? 1;
    return mark;
  }
  mark.style.color = marker.color ?? line.color;
  if (mode.includes("lines")) mark.className = `stroke ${line.dash ?? ""}`;
  if (mode.includes("markers")) mark.dataset.glyph = GLYPHS[marker.symbol] ?? "●";
  return mark;
}

// A user's name comes escaped for Plotly, and the legend takes it as text.
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&#36;": "$", "&#37;": "%" };
const unescaped = (name) => name.replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);

const isInLegend = (trace) => trace.name && trace.showlegend !== false && trace.x?.length !== 0;

const isCurve = ({ mode, line, x }) => mode?.includes("lines") && line.width && x.length > 2;

// Plotly removes a point's label if it is empty, and does not bring it back when the data change.
const labelled = (trace) =>
  Array.isArray(trace.text) ? { ...trace, text: trace.text.map((label) => label || " ") } : trace;

function themed(layout, font, paper) {
  const axis = { gridcolor: GRID, zerolinecolor: GRID, fixedrange: true };
  const look = { xaxis: { ...axis, showgrid: false }, yaxis: axis };
  const colours = { paper_bgcolor: paper, plot_bgcolor: paper };
  return { ...structuredClone(layout), template: { layout: { ...look, ...colours, font } } };
}

// Half the time of a drawing goes on measuring labels, to fit the margins and place the axes'
// titles. So the margins are fixed, except beside names, and the titles are taken out and returned.
function unmeasured(layout) {
  const { width, height, margin } = layout;
  const titles = [];
  for (const [key, axis] of Object.entries(layout).filter(([key]) => /^[xy]axis/.test(key))) {
    const automargin = Boolean(axis.ticktext);
    Object.assign(axis, { automargin, ticklabeloverflow: "allow", tickangle: 0 });
    if (!axis.title) continue;
    const [from, to] = axis.domain ?? [0, 1];
    const across = margin.l + ((from + to) / 2) * (width - margin.l - margin.r);
    const up = margin.b + ((from + to) / 2) * (height - margin.t - margin.b);
    const style = key[0] === "x" ? `left: ${across}px` : `bottom: ${up}px`;
    titles.push(make("span", { class: `${key[0]}title`, style }, axis.title.text));
    delete axis.title;
  }
  return titles;
}

export class Plot {
  // The host has `plotly`, a promise of it; `ink`, the colour of text; and the `image` format.
  constructor(host, { canHide = false } = {}) {
    this.host = host;
    this.canHide = canHide;
    this.curvesSwitchedOff = new Set(); // by a click on the legend
    this.title = make("b");
    this.legend = make("span", { class: "legend" });
    this.saver = button("⤓", () => this.save(), { class: "saver" });
    this.area = make("div", { role: "img" });
    this.axes = make("div", { class: "axes" });
    this.frame = make("div", { class: "frame" }, this.area, this.axes);
    const caption = make("figcaption", {}, this.title, this.legend, this.saver);
    this.element = make("figure", {}, caption, this.frame);
    new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: contentRect.width, height: contentRect.height };
      this.paint();
    }).observe(this.frame);
    host.plotly.then((plotly) => {
      this.plotly = plotly;
      this.paint();
    });
    host.onRemoval(() => this.plotly?.purge(this.area));
  }

  draw(spec, description, name) {
    Object.assign(this, { spec, name });
    this.frame.style.setProperty("--height", `${spec.layout.height}px`);
    this.title.textContent = spec.layout.title.text;
    this.area.ariaLabel = description;
    this.saver.ariaLabel = this.saver.title = `Download as ${this.host.image.toUpperCase()}`;
    const listed = spec.layout.showlegend === false ? [] : spec.data.filter(isInLegend);
    const curves = listed.filter(isCurve);
    this.switchable = this.canHide && curves.length > 2 ? curves : [];
    this.legend.replaceChildren(...listed.map((trace) => this.entry(trace)));
    this.paint();
  }

  // Where there are many curves, each one's entry in the legend hides and shows it.
  entry(trace) {
    const label = make("span", {}, swatch(trace), unescaped(trace.name));
    if (!this.switchable.includes(trace)) return label;
    const toggle = () => {
      if (!this.curvesSwitchedOff.delete(trace.name)) this.curvesSwitchedOff.add(trace.name);
      entry.ariaPressed = this.isShown(trace);
      this.painted = null;
      this.paint();
    };
    const state = { "aria-pressed": this.isShown(trace), title: "Hide or show this curve" };
    const entry = button(label, toggle, state);
    return entry;
  }

  isShown = (trace) => !(this.switchable.includes(trace) && this.curvesSwitchedOff.has(trace.name));

  paint() {
    if (!(this.plotly && this.spec && this.size?.width)) return;
    const state = [this.spec, this.size, this.host.ink];
    if (state.every((part, i) => part === this.painted?.[i])) return;
    const [before, ...look] = this.painted ?? [];
    this.painted = state;
    if (before?.layout === this.spec.layout && look.every((part, i) => part === state[i + 1])) {
      return this.moveLines();
    }
    const font = { color: this.host.ink, family: '"Source Sans", system-ui, sans-serif' };
    const layout = themed(this.spec.layout, font, "rgba(0, 0, 0, 0)");
    Object.assign(layout, this.size, { title: { text: "" }, showlegend: false });
    this.axes.replaceChildren(...unmeasured(layout));
    const isNew = !this.area.on;
    const drawn = this.spec.data.filter(({ x }) => x?.[0] !== null); // others are for the legend
    this.plotly.react(this.area, drawn.filter(this.isShown).map(labelled), layout, {
      displayModeBar: false,
    });
    if (isNew) this.area.on("plotly_click", ({ points }) => this.onPick?.(points[0]));
  }

  // Where the layout is the same, lines can change without the whole figure being redrawn.
  moveLines() {
    const still = { mode: "immediate", transition: { duration: 0 } };
    const options = { ...still, frame: { duration: 0, redraw: false } };
    // Plotly rejects the promise of a move that the next one overtakes.
    this.plotly.animate(this.area, { data: this.spec.data }, options).catch(() => {});
  }

  // The first plot's own area on the screen, and where in it a value of x lies, from 0 to 1.
  box = () => this.area.querySelector(".nsewdrag")?.getBoundingClientRect();

  share(x) {
    const [low, high] = this.spec.layout.xaxis.range;
    return (x - low) / (high - low);
  }

  // For a handout: black on white, with Plotly's own title and legend.
  save() {
    const { layout } = this.spec;
    const data = this.spec.data.filter(this.isShown);
    const format = this.host.image;
    const size = { width: 1100, height: layout.height + 80, scale: format === "png" ? 2 : 1 };
    const whole = { data, layout: themed(layout, { color: "#15202b", family: "Arial" }, "white") };
    this.plotly.downloadImage(whole, { format, filename: `moodviz-${this.name}`, ...size });
  }
}
