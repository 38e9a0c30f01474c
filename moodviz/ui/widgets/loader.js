// Fetches the modules of `figures/browser/` and Plotly, and tries again until it has them.
//
// A browser never repeats an `import` that has failed, so the files are fetched as text. Their
// addresses name their version, so a stored copy always serves, although Streamlit gives it no age.

const LONGEST_PAUSE_MS = 8000;
const FAILED = "The figure could not be fetched. Check your connection. Trying again…";

async function fetched(address, cache) {
  const response = await fetch(address, { cache });
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response.text();
}

const asScript = (text) => URL.createObjectURL(new Blob([text], { type: "text/javascript" }));

// An address for the module, whose own imports have been fetched in the same way.
function module(address, cache, known = new Map()) {
  const imported = /"\.\/\w+\.js"/g;
  async function link() {
    const text = await fetched(address, cache);
    const names = text.match(imported) ?? [];
    const each = names.map((name) => module(new URL(JSON.parse(name), address).href, cache, known));
    const addresses = await Promise.all(each);
    return asScript(text.replace(imported, (name) => `"${addresses[names.indexOf(name)]}"`));
  }
  if (!known.has(address)) known.set(address, link());
  return known.get(address);
}

async function plotly(address, cache) {
  const src = asScript(await fetched(address, cache));
  await new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })),
  );
  URL.revokeObjectURL(src);
  if (!window.Plotly) throw new Error(`${address} is not Plotly`); // as a network's login page is
  return window.Plotly;
}

function sayWhatIsMissing() {
  for (const notice of document.querySelectorAll(".moodviz-missing")) {
    const text = window.moodvizLoaded.missing.size ? FAILED : "";
    if (notice.textContent !== text) notice.textContent = text;
  }
}

async function persistently(load) {
  for (let failures = 0; ; failures++) {
    try {
      const loaded = await load(failures ? "reload" : "force-cache");
      window.moodvizLoaded.missing.delete(load);
      sayWhatIsMissing();
      return loaded;
    } catch {
      window.moodvizLoaded.missing.add(load);
      sayWhatIsMissing();
      const pause = Math.min(500 * 2 ** failures, LONGEST_PAUSE_MS);
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }
}

export default async function load(component) {
  const whole = (address) => new URL(address, document.baseURI).href;
  const { data } = component;
  window.moodvizLoaded ??= {
    missing: new Set(),
    views: persistently(async (cache) => import(await module(whole(data.module), cache))),
    plotly: persistently((cache) => plotly(whole(data.plotly), cache)),
  };
  sayWhatIsMissing();
  const views = await window.moodvizLoaded.views;
  return views.default(component, window.moodvizLoaded.plotly);
}
