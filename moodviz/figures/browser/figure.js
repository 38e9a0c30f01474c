// A figure that only the server changes. A click on one of its points may set controls.

import { Plot } from "./plot.js";

export default function figure(root, host) {
  const plot = new Plot(host, { canHide: true });
  root.append(plot.element);
  return ({ spec, description, name, picks }) => {
    const settings = (...place) => Object.fromEntries(picks.map((key, i) => [key, place[i]]));
    plot.onPick = ({ x, y }) => picks?.length && host.choose(settings(x, y), 0);
    plot.draw(spec, description, name);
  };
}
