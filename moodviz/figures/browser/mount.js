// Joins a view to Streamlit. A view is a module that fills an element and returns a function,
// which takes its data from Python. A saved file has a host of its own, in `offline.js`.

import figure from "./figure.js";
import paper from "./paper.js";
import player from "./player.js";
import playground from "./playground.js";
import sizes from "./sizes.js";

const VIEWS = { figure, paper, player, playground, sizes };
const mounted = new WeakMap();
let sent = 0;
const CONTROLS = "a, button, input, label, select, textarea, summary, [role=combobox]";

// The server owns every setting. A view only proposes new ones, and shows them until the server
// has heard them, or the visitor has gone back.
class Host {
  cleanUps = [];
  interruptions = [];

  constructor(root) {
    this.root = root;
    const listening = new AbortController();
    const listen = (kind, action) =>
      addEventListener(kind, action, { capture: true, signal: listening.signal });
    this.onRemoval(() => listening.abort());
    // What was done here is told before whatever is done with another control.
    for (const kind of ["pointerdown", "focusin", "click"]) {
      listen(kind, ({ target }) => {
        if (root.contains(target) || !target.closest?.(CONTROLS)) return;
        this.interrupt();
        this.send();
      });
    }
    listen("popstate", () => {
      this.withdraw();
      this.interrupt({ isBack: true });
      if (this.interruptions.length) this.update(this.component.data);
    });
  }

  onRemoval = (action) => this.cleanUps.push(action);

  // The visitor has turned to another control, or has gone back.
  onInterruption = (action) => this.interruptions.push(action);

  interrupt(how = {}) {
    for (const action of this.interruptions) action(how);
  }

  remove() {
    clearTimeout(this.timer);
    for (const action of this.cleanUps) action();
  }

  // Tells the server of new settings once the hand has rested, so that the address holds them.
  choose(settings, wait = 300) {
    this.unsent = settings;
    clearTimeout(this.timer);
    if (wait === Infinity) return;
    this.timer = setTimeout(() => this.send(), wait);
    // So that Back undoes them even before their address has come. See `page.js`.
    history.pushState({ awaitsAddress: true }, "", location.href);
  }

  withdraw() {
    this.unsent = this.unheard = null;
  }

  send() {
    if (!this.unsent) return;
    this.unheard = { token: `${Date.now()}-${++sent}`, settings: this.unsent };
    this.unsent = null;
    this.component.setStateValue("chosen", this.unheard);
  }

  // A new session, after a restart or a long break, takes no notice of what was sent before it.
  hear(component) {
    const isNewSession = this.component && component.data.session !== this.component.data.session;
    this.component = component;
    if (component.data.heard === this.unheard?.token) this.unheard = null;
    if (isNewSession && this.unheard) {
      this.unsent ??= this.unheard.settings;
      this.send();
    }
  }

  // Whether the server's settings are older than what the visitor has done here.
  get isAhead() {
    return Boolean(this.unsent || this.unheard);
  }

  get isUnanswered() {
    return Boolean(this.unheard);
  }

  ask(wanted) {
    this.component.setTriggerValue("wanted", wanted);
  }
}

// `plotly` is a promise of it.
export default function mount(component, plotly) {
  const { data, parentElement } = component;
  const root = parentElement.querySelector(".moodviz");
  const host = mounted.get(root) ?? new Host(root);
  const ink = getComputedStyle(root).color; // Streamlit calls this again when the theme changes
  mounted.set(root, Object.assign(host, { plotly, ink, image: data.image }));
  host.hear(component);
  host.update ??= VIEWS[data.view](root, host);
  host.update(data);
  // Streamlit also calls this when newer data overtakes a call, and the view then lives on.
  return () => setTimeout(() => root.isConnected || host.remove());
}
