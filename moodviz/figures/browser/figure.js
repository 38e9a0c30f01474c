// A figure that only the server changes. A click on one of its points may set two controls.

import { Plot } from "./plot.js";

export default function figure(root, host) {
  const plot = new Plot(host, { canHide: true });
  root.append(plot.element);
  return ({ spec, description, name, picks }) => {
    plot.onPick = ({ x, y }) => picks && host.choose({ [picks[0]]: x, [picks[1]]: y }, 0);
    plot.draw(spec, description, name);
  };
}
