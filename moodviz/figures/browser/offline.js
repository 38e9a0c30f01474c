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
    onRemoval: nothing,
    choose: nothing,
    ask: nothing,
  };
  ({ playground, sizes })[data.view](root, host)(data);
}
