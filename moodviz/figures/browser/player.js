// The Permutations page: the dots move to their new sample, and the statistic falls into the
// histogram. Python sends the stops, each an arrangement with all that was added since the last.

import { button, make, say, wantsStillness } from "./dom.js";
import { Plot } from "./plot.js";
import { tallied } from "./tally.js";

const SLOW = { move: 450, fall: 450 }; // milliseconds, for a single arrangement
const BRISK = { move: 90, fall: 110 };
const AT_ONCE = { move: 0, fall: 0 };
const FIRST_SLOW = 3; // steps, after which Play speeds up
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const laneOf = (labels, i) => labels.charCodeAt(i) - "0".charCodeAt(0);

// A line stands after every `apart` values, where they come in blocks.
function board({ lanes, rows, observed, apart }) {
  const dots = [...observed].map(() => make("i", { class: "dot" }));
  const columns = dots.map((dot, i) =>
    make("div", {}, dot, ...rows.map(([, cells]) => make("span", {}, cells[i]))),
  );
  columns.forEach((column, i) => column.classList.toggle("starts", i % apart === 0));
  const names = lanes.map((name) => make("b", {}, name));
  const headings = make("div", {}, ...names, ...rows.map(([name]) => make("em", {}, name)));
  const element = make("div", { class: "board", role: "img" }, headings, ...columns);
  element.ariaLabel = `The values in order, each in one of the rows ${lanes.join(", ")}`;
  element.style.setProperty("--lanes", lanes.length);
  element.classList.toggle("crowded", dots.length > 14);
  element.classList.toggle("bare", !rows.length);
  return { element, dots };
}

export default function player(root, host) {
  let data, dots, run;
  let at = -1; // the stop that is shown
  const [controls, holder] = [make("div", { class: "buttons" }), make("div")];
  const [working, progress] = [make("span"), make("span")];
  const caption = make("p", { class: "caption", "aria-live": "polite" }, working, " ", progress);
  const play = button("Play", () => (run?.plays ? jump(at) : playOn()), { class: "play" });
  const plot = new Plot(host);
  const chip = make("span", { class: "chip", "aria-hidden": "true" });
  plot.frame.append(chip);
  root.classList.add("player");
  root.append(controls, holder, caption, plot.element);
  host.onRemoval(() => (run = null));

  function histogram(upTo) {
    const stops = data.stops.slice(0, upTo + 1);
    const { counts, ...spec } = tallied(
      data.spec,
      stops.flatMap((stop) => stop.added),
    );
    return { spec, counts };
  }

  function deal(stop, milliseconds) {
    root.style.setProperty("--move", `${milliseconds}ms`);
    dots.forEach((dot, i) => {
      const lane = laneOf(stop?.labels ?? data.observed, i);
      dot.className = `dot lane-${lane % 4} ${lane === laneOf(data.observed, i) ? "" : "moved"}`;
      dot.style.setProperty("--lane", lane);
    });
    say(working, stop?.working ?? data.start);
  }

  function count(index) {
    at = index;
    plot.draw(histogram(at).spec, data.description, "arrangements");
    say(progress, data.stops[at]?.progress ?? "");
  }

  // The statistic's value drops from the top of the plot onto its bar.
  function fall(index, duration) {
    const { bar, value, isExtreme } = data.stops[index];
    const [box, frame] = [plot.box(), plot.frame.getBoundingClientRect()];
    if (!box) return;
    const x = box.left - frame.left + plot.share(data.spec.data[0].x[bar]) * box.width;
    const height = histogram(index).counts[bar] / data.spec.layout.yaxis.range[1];
    const place = (y) => ({ opacity: 1, transform: `translate(calc(${x}px - 50%), ${y}px)` });
    chip.textContent = value;
    chip.classList.toggle("extreme", isExtreme);
    const landing = Math.max(0, (1 - height) * box.height - 16);
    chip.animate([place(-24), place(landing)], { duration, easing: "ease-in" });
  }

  function begin(plays) {
    run = { plays };
    play.textContent = plays ? "Pause" : "Play";
    caption.ariaLive = plays ? "off" : "polite"; // only where it stops is worth hearing
    chip.getAnimations().forEach((animation) => animation.cancel());
    return run;
  }

  function jump(index) {
    begin(false);
    index = Math.max(Math.min(index, data.stops.length - 1), data.stages ? 0 : -1);
    deal(data.stops[index], wantsStillness() ? 0 : SLOW.move);
    count(index);
  }

  // False if something else has been asked for meanwhile.
  async function step(mine, index, pace) {
    if (wantsStillness()) pace = AT_ONCE;
    mine.target = index;
    deal(data.stops[index], pace.move);
    await pause(pace.move);
    if (run === mine && pace.fall) fall(index, pace.fall);
    await pause(pace.fall);
    if (run === mine) count(index);
    return run === mine;
  }

  function stepOnce() {
    const from = run?.target ?? at; // a second press does not wait for the first
    if (from !== at) count(from);
    if (from + 1 < data.stops.length) step(begin(false), from + 1, SLOW);
  }

  async function playThrough(paceOf, rest) {
    const mine = begin(true);
    for (let done = 0; at + 1 < data.stops.length; done++) {
      if (!(await step(mine, at + 1, paceOf(done)))) return;
      await pause(rest);
      if (run !== mine) return;
    }
    begin(false);
  }

  function playOn() {
    if (at === data.stops.length - 1) jump(0);
    playThrough((done) => (done < FIRST_SLOW ? SLOW : BRISK), wantsStillness() ? 400 : 0);
  }

  function stageButtons() {
    const stage = ([number, index]) =>
      button(number, () => jump(index), { "aria-label": `Stage ${number}` });
    return [
      button("Start", () => jump(0)),
      button("Back", () => jump(at - 1)),
      button("Step", stepOnce, { class: "primary" }),
      play,
      button("End", () => jump(Infinity)),
      make("span", { class: "stages" }, "Stage", ...data.stages.map(stage)),
    ];
  }

  return (next) => {
    const isNew = next.family !== data?.family;
    const [seen, had] = [data?.stops[at]?.count ?? 0, data?.stops.at(-1)?.count ?? 0];
    data = next;
    if (isNew) {
      const made = board(data);
      dots = made.dots;
      holder.replaceChildren(made.element);
      controls.replaceChildren(...(data.stages ? stageButtons() : []));
      return jump(data.stages ? 0 : Infinity);
    }
    const total = data.stops.at(-1)?.count ?? 0;
    if (total === had) return plot.paint(); // the theme may have changed
    if (total < had || wantsStillness()) return jump(Infinity);
    // More shuffles have come: play the stops that are new.
    at = data.stops.findLastIndex((stop) => stop.count <= seen);
    const more = total - had;
    playThrough(() => (more === 1 ? SLOW : more <= 10 ? BRISK : AT_ONCE), more > 10 ? 30 : 0);
  };
}
