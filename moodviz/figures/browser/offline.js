// The host of the views in a saved file, which holds all their data and has no server.

import playground from "./playground.js";
import sizes from "./sizes.js";

const nothing = () => {};

for (const root of document.querySelectorAll(".moodviz")) {
  const data = JSON.parse(root.querySelector("script").textContent);
  const host = {
    plotly: Promise.resolve(window.Plotly),
    image: "png",
    ink: getComputedStyle(root).color,
    isAhead: true, // of its data, whose settings are only those to open with
    onRemoval: nothing,
    onInterruption: nothing,
    choose: nothing,
    withdraw: nothing,
    ask: nothing,
  };
  const update = { playground, sizes }[data.view](root, host);
  update(data);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    host.ink = getComputedStyle(root).color;
    update(data);
  });
}
document.querySelector(".needs-scripts").remove();
