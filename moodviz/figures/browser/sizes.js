// The Distribution page: sliders for the sizes, and a frame from Python for each of their settings.

import { button, make, say } from "./dom.js";
import { Plot } from "./plot.js";
import { Pointer } from "./pointer.js";

const PLAY_MS = 350;
// The pause before asking the server for more frames.
const REST_MS = { first: 400, next: 30, busy: 2000, unanswered: 10000 };

async function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

const between = (least, most) => Array.from({ length: most - least + 1 }, (_, i) => least + i);

export default function sizes(root, host) {
  const status = make("p", { class: "answer", role: "status" });
  const row = make("div", { class: "sliders" });
  const notes = make("div", { class: "notes" });
  const play = button("Watch it grow", () => (playing ? stop() : start()), { class: "play" });
  const link = make("input", { type: "checkbox", onchange: () => move(0, values[0], 0) });
  const plot = new Plot(host);
  const pointer = new Pointer(plot);
  root.append(status, row, plot.element, notes);
  let data, frames, values, inputs, shown, playing, asking;
  host.onRemoval(() => [playing, asking].forEach(clearTimeout));
  host.onInterruption(({ isBack }) => stop(!isBack));

  function build() {
    inputs = data.sliders.map(({ key, label, least, most }, i) => {
      const oninput = ({ target }) => (stop(), move(i, Number(target.value), Infinity));
      const onchange = () => host.choose(settings());
      const range = { type: "range", name: key, min: least, max: most };
      return make("input", { ...range, "aria-label": label, oninput, onchange });
    });
    const labelled = inputs.map((input) => make("label", {}, make("span"), input));
    const linking = data.link ? [make("label", { class: "link" }, link, data.link)] : [];
    row.replaceChildren(...labelled, ...linking, ...(inputs.length ? [play] : []));
  }

  function settings() {
    const chosen = Object.fromEntries(data.sliders.map(({ key }, i) => [key, values[i]]));
    return data.link ? { ...chosen, equal: link.checked ? "yes" : "no" } : chosen;
  }

  // The first slider takes a linked second one along. Moving the second sets them apart.
  function move(i, value, wait) {
    if (i > 0 && data.link) link.checked = false;
    values = values.map((old, j) => (j === i || link.checked ? value : old));
    host.choose(settings(), wait);
    show();
    if (!frames.has(values.join())) askSoon(0);
  }

  async function show() {
    inputs.forEach((input, i) => {
      input.value = values[i];
      input.previousSibling.textContent = `${data.sliders[i].symbol} = ${values[i]}`;
    });
    const packed = frames.get(values.join());
    const wanted = (shown = Symbol());
    root.classList.toggle("waiting", !packed);
    if (!packed) return say(status, "Counting these sizes…");
    const frame = await unpacked(packed);
    if (shown !== wanted) return; // the slider has moved on
    say(status, frame.answer);
    plot.element.hidden = !frame.spec;
    if (frame.spec) plot.draw(frame.spec, frame.description, frame.name);
    pointer.use(frame.tails);
    notes.replaceChildren(...frame.notes.map((note) => make("p", {}, note)));
  }

  function start() {
    const { least, most } = data.sliders[0];
    const advance = () => {
      if (values[0] >= most) return stop();
      if (frames.has(values.join())) move(0, values[0] + 1, Infinity);
      playing = setTimeout(advance, PLAY_MS);
    };
    if (values[0] >= most) move(0, Math.max(2, least), Infinity);
    play.textContent = "Pause";
    playing = setTimeout(advance, PLAY_MS);
  }

  function stop(isKept = true) {
    if (!playing) return;
    playing = clearTimeout(playing);
    play.textContent = "Watch it grow";
    if (isKept) host.choose(settings());
  }

  // The frames to fetch, most urgent first: this one, those that one slider can reach, the rest.
  function missing() {
    const ranges = data.sliders.map(({ least, most }) => between(least, most));
    const distance = (other) => Math.max(...other.map((value, i) => Math.abs(value - values[i])));
    const nearest = (list) => list.sort((a, b) => distance(a) - distance(b));
    const along = (i) =>
      ranges[i].map((value) =>
        values.map((old, j) => (j === i || (link.checked && i === 0) ? value : old)),
      );
    const lists = [[values]];
    if (values.every((value, i) => value <= data.sliders[i].most)) {
      lists.push(...ranges.map((_, i) => nearest(along(i))));
      if (ranges.length === 2 && !link.checked && data.isQuick) {
        lists.push(nearest(ranges[0].flatMap((m) => ranges[1].map((n) => [m, n]))));
      }
    }
    return [...new Set(lists.flat().map(String))].filter((key) => !frames.has(key));
  }

  function askSoon(wait) {
    clearTimeout(asking);
    root.dataset.complete = missing().length === 0;
    asking = setTimeout(() => {
      const wanted = missing().slice(0, 60);
      if (!wanted.length) return;
      // A request just behind new settings can make Streamlit drop the figure and build it anew.
      if (host.isUnanswered && wait < REST_MS.busy) return askSoon(REST_MS.busy);
      host.ask(wanted);
      askSoon(REST_MS.unanswered);
    }, wait);
  }

  // Takes a message from the server.
  return (next) => {
    const before = data;
    data = next;
    const isNewFamily = data.family !== before?.family;
    if (isNewFamily) frames = new Map();
    const hasNewSliders = JSON.stringify(data.sliders) !== JSON.stringify(before?.sliders);
    if (hasNewSliders) {
      stop(false);
      host.withdraw();
      build();
    }

    const shownKey = values?.join();
    const hadItsFrame = frames.has(shownKey);
    for (const [key, frame] of Object.entries(data.frames)) frames.set(key, frame);

    // The server's settings stand, unless the hand has moved a slider since they were sent.
    if (hasNewSliders || !host.isAhead) {
      values = data.values;
      link.checked = data.isLinked;
    }

    const isUpToDate =
      !hasNewSliders && hadItsFrame && shownKey === values.join() && data.image === before.image;
    if (isUpToDate)
      plot.paint(); // the theme may have changed
    else show();

    const rest = REST_MS[data.isBusy ? "busy" : isNewFamily ? "first" : "next"];
    askSoon(frames.has(values.join()) ? rest : 0);
  };
}
