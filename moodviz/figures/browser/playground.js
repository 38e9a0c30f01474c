// The Playground. Python sends each test's answer for every set of ranks that x can hold.

import { button, make, say } from "./dom.js";
import { Dots, LEAST, MOST } from "./dots.js";
import { Plot } from "./plot.js";
import { tallied } from "./tally.js";

const TICKS = [0, 0.25, 0.5, 0.75, 1].map((share) => LEAST + share * (MOST - LEAST));

// A shift and a stretch for one sample, which apply to its values as they were at `reset`.
function handles(dots, s, done) {
  const name = "xy"[s];
  let base, last;
  const oninput = () => {
    const centre = (Math.min(...base) + Math.max(...base)) / 2;
    const factor = 2 ** Number(stretch.value);
    const stretched = base.map((value) => centre + factor * (value - centre));
    // A shift stops at the end of the line, however fast the slider is moved.
    const [least, most] = [LEAST - Math.min(...stretched), MOST - Math.max(...stretched)];
    shift.value = Math.max(Math.ceil(least), Math.min(Math.floor(most), shift.value));
    const wanted = stretched.map((value) => value + Number(shift.value));
    if (dots.moveAll(s, wanted)) last = [shift.value, stretch.value];
    [shift.value, stretch.value] = last;
    stretch.ariaValueText = `${(2 ** stretch.value).toFixed(2)} times`;
  };
  // WebKit reports no change once a script has set the value, as happens at the end of the line.
  const events = { oninput, onchange: done, onpointerup: done, ontouchend: done, onkeyup: done };
  const range = (limit, step) =>
    make("input", { type: "range", min: -limit, max: limit, step, ...events });
  const [shift, stretch] = [range(60, 1), range(3, 0.1)];
  const labelled = (word, input) => make("label", {}, make("span", {}, `${word} ${name}`), input);
  return {
    element: make(
      "div",
      { class: "sliders" },
      labelled("Shift", shift),
      labelled("Stretch", stretch),
    ),
    reset() {
      base = [...dots.samples[s]];
      [shift.value, stretch.value] = last = [0, 0];
      stretch.ariaValueText = "1 times";
    },
  };
}

function scoreTable(tests, ranked) {
  const row = (heading, cells) => {
    const tinted = cells.map((cell, i) => make("td", { class: "xy"[ranked[i].s] }, cell));
    return make("tr", {}, make("th", { scope: "row" }, heading), ...tinted);
  };
  const samples = ranked.map(({ s }) => "xy"[s]);
  const rows = tests.map((test) => row(test.heading, test.scores));
  return make("table", {}, row("In order", samples), ...rows);
}

// The histogram with this answer's tail, whose values are listed in ascending order.
function picture({ spec, values }, answer) {
  const isInTail = (i) => (answer.isUpper ? i >= answer.place : i <= answer.place);
  const { data } = tallied(
    spec,
    values.map(([bar, count], i) => [bar, count, isInTail(i) * count]),
  );
  data[1].name = answer.tail;
  data[2] = { ...data[2], x: [answer.value, answer.value] };
  return { data, layout: spec.layout };
}

function ask(card, question) {
  card.replaceChildren(make("p"));
  say(card.firstChild, question);
}

export default function playground(root, host) {
  let data,
    followed, // the prompt, which starts again at other sizes
    shown = [],
    isSliding = false,
    hasMoved = false; // since the server was last told
  const tell = (isDone) => {
    const [x, y] = dots.samples.map((sample) => sample.join());
    if (hasMoved) host.choose({ x, y }, isDone ? 300 : Infinity);
    if (isDone) hasMoved = false;
  };
  host.onInterruption(({ isBack }) => isBack && forgetThePrompt());
  const dots = new Dots((isDone) => {
    show();
    hasMoved ||= !isDone;
    tell(isDone);
    if (!isSliding) sliders.forEach((each) => each.reset());
  });
  const sliders = [0, 1].map((s) => handles(dots, s, () => tell(true)));
  sliders.forEach(({ element }, s) => {
    // A sample's sliders start again from 0 once the other sample's, or a dot, have been used.
    element.addEventListener("input", () => (isSliding = true), true);
    element.addEventListener("input", () => ((isSliding = false), sliders[1 - s].reset()));
  });
  const ticks = make("div", { class: "ticks", "aria-hidden": "true" });
  ticks.append(...TICKS.map((value) => make("span", {}, value)));
  const names = ["x", "y"].map((name) => make("b", { class: `name ${name}` }, name));
  const line = make("div", { class: "line" }, names[0], dots.lanes[0], sliders[0].element);
  line.append(names[1], dots.lanes[1], sliders[1].element, ticks);
  const scores = make("div", { class: "scores", role: "region", tabindex: 0 });
  scores.ariaLabel = "The scores";
  const cards = [0, 1].map(() => make("div", { class: "answer" }));
  const plots = [0, 1].map(() => new Plot(host));
  const prompts = make("div", { class: "prompts" });
  const lesson = make("p", { class: "lesson", "aria-live": "polite" });
  root.classList.add("playground");
  root.append(
    make("div", { class: "lessons" }, prompts, lesson),
    line,
    scores,
    make("div", { class: "pair", role: "status" }, ...cards),
    make("div", { class: "pair plots" }, ...plots.map((plot) => plot.element)),
  );

  function show() {
    const ranked = dots.draw();
    const ranksOfX = ranked.reduce((bits, { s }, place) => (s ? bits : bits + 2 ** place), 0);
    if (ranksOfX === shown.ranksOfX) return;
    const answers = data.tests.map(
      (test) => test.question ?? test.answers[test.answerFor[ranksOfX]],
    );
    scores.replaceChildren(scoreTable(data.tests, ranked));
    answers.forEach((answer, t) => {
      if (answer === shown[t]) return;
      const test = data.tests[t];
      plots[t].element.hidden = Boolean(test.question);
      if (test.question) return ask(cards[t], test.question);
      const how = make("small", {}, ` ${answer.how}`);
      const p = make(
        "p",
        {},
        `${test.title}: ${answer.statistic}, `,
        make("strong", { class: "p" }, answer.p),
        how,
      );
      cards[t].replaceChildren(p, make("p", {}, answer.verdict));
      plots[t].draw(picture(test, answer), test.description, test.name);
    });
    shown = Object.assign(answers, { ranksOfX });
  }

  function start(samples) {
    dots.set(samples);
    sliders.forEach((each) => each.reset());
    show();
  }

  function follow(index) {
    followed = index;
    start(data.prompts[index].samples);
    say(lesson, data.prompts[index].text);
    hasMoved = true;
    tell(true);
  }

  function forgetThePrompt() {
    followed = undefined;
    say(lesson, data.invitation);
  }

  return (next) => {
    const isNew = next.family !== data?.family;
    const resized = next.samples.some((sample, s) => sample.length !== dots.samples?.[s].length);
    if (isNew) {
      [data, shown] = [next, []];
      prompts.replaceChildren(
        "Try this:",
        ...data.prompts.map(({ label }, i) => button(label, () => follow(i))),
      );
      say(lesson, data.prompts[followed]?.text ?? data.invitation);
    }
    const differs = JSON.stringify(next.samples) !== JSON.stringify(dots.samples);
    if (resized && followed !== undefined) follow(followed);
    else if (resized || (differs && !host.isAhead)) {
      forgetThePrompt();
      start(next.samples);
    } else if (isNew) show();
    else plots.forEach((plot) => plot.paint()); // the theme may have changed
  };
}
