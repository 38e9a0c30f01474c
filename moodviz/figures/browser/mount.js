// Joins a view to Streamlit. A view is a module that fills an element and returns a function,
// which takes its data from Python. A saved file has a host of its own, in `offline.js`.

import figure from "./figure.js";
import paper from "./paper.js";
import player from "./player.js";
import playground from "./playground.js";
import sizes from "./sizes.js";

const VIEWS = { figure, paper, player, playground, sizes };
const mounted = new WeakMap();
let plotly;

function load(src) {
  return new Promise((resolve, onerror) => {
    const onload = () => resolve(window.Plotly);
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
}

class Host {
  cleanUps = [];

  constructor(root) {
    this.root = root;
    root.addEventListener("focusout", ({ relatedTarget }) => {
      if (!root.contains(relatedTarget)) this.send();
    });
  }

  onRemoval = (action) => this.cleanUps.push(action);

  remove() {
    clearTimeout(this.timer);
    for (const action of this.cleanUps) action();
  }

  // Tells the server of new settings once the hand has rested, so that the address holds them.
  choose(settings, wait = 300) {
    this.unsent = settings;
    clearTimeout(this.timer);
    if (wait < Infinity) this.timer = setTimeout(() => this.send(), wait);
  }

  send() {
    if (!this.unsent) return;
    this.token = Date.now();
    this.component.setStateValue("chosen", { token: this.token, settings: this.unsent });
    this.unsent = null;
  }

  // Whether the server's settings are older than what the visitor has done here.
  get isAhead() {
    return Boolean(this.unsent || (this.token && this.token !== this.component.data.heard));
  }

  ask(wanted) {
    this.component.setTriggerValue("wanted", wanted);
  }
}

export default function mount(component) {
  const { data, parentElement } = component;
  const root = parentElement.querySelector(".moodviz");
  plotly ??= load(new URL(data.plotly, document.baseURI));
  const host = mounted.get(root) ?? new Host(root);
  const ink = getComputedStyle(root).color; // Streamlit calls this again when the theme changes
  mounted.set(root, Object.assign(host, { component, plotly, ink, image: data.image }));
  host.update ??= VIEWS[data.view](root, host);
  host.update(data);
  // Streamlit also calls this when newer data overtakes a call, and the view then lives on.
  return () => setTimeout(() => root.isConnected || host.remove());
}
