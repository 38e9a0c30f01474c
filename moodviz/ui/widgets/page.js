// What the page cannot do in Python: open when its controls have loaded, give its parts their
// roles, lead the keyboard into the Save menu and to an exercise's next step, scroll to what is
// chosen, jump between a phone's answer and its controls, and keep Back useful.
(() => {
  if (window.moodviz) return;
  window.moodviz = true;
  // A host that shows the page in a frame, as Streamlit's cloud does, has buttons at the top right.
  document.documentElement.classList.toggle("moodviz-framed", window.top !== window);

  const each = (selector, action) => document.querySelectorAll(selector).forEach(action);
  const once = (selector, action) =>
    each(`${selector}:not([data-seen])`, (element) => {
      element.dataset.seen = "";
      action(element);
    });

  // The page opens whole, so that nothing jumps. One that counts for long opens with what it has.
  let patience;
  function openWhenLoaded() {
    const root = document.documentElement.classList;
    const has = (selector) => document.querySelector(`.st-key-page :is(${selector})`);
    if (root.contains("moodviz-ready") || !has("h1")) return;
    const open = () => {
      root.add("moodviz-ready");
      showWhatIsChosen();
    };
    patience ??= setTimeout(open, 1500);
    const isLoading = has("[data-testid=stSkeleton], .stBidiComponent:not(:has(.moodviz > *))");
    // Two frames later, so that the style sheet has moved everything while it was still hidden.
    if (has(".st-key-footer") && !isLoading)
      requestAnimationFrame(() => requestAnimationFrame(open));
  }

  // The answer is the page's one status. Streamlit would give that role to every notice.
  function giveRoles() {
    each(".st-key-answer:not([role])", (answer) => (answer.role = "status"));
    each(".stAlertContainer[role=status]", (notice) => (notice.role = "alert"));
    each(".st-key-links:not([role])", (links) => (links.role = "navigation"));
  }

  // Only on an open page, where everything has its final width.
  function showWhatIsChosen() {
    once(".moodviz-ready .moodviz-table .chosen", (cell) => {
      const box = cell.closest(".moodviz-table");
      const [inner, outer] = [cell, box].map((element) => element.getBoundingClientRect());
      box.scrollBy(inner.right - Math.min(outer.right, inner.right), inner.top - outer.top - 90);
    });
    once(".moodviz-ready .st-key-links a strong", (name) => {
      const links = name.closest(".st-key-links");
      const [inner, outer] = [name, links].map((element) => element.getBoundingClientRect());
      links.scrollBy((inner.left + inner.right - outer.left - outer.right) / 2, 0);
    });
  }

  // Streamlit puts the open menu at the very end of the page, a long way by Tab.
  function enterTheSaveMenu() {
    const menu = document.querySelector(".st-key-save-menu:not([data-seen])");
    if (!menu || menu.querySelector("[data-testid=stSkeleton]")) return;
    const first = menu.querySelector("button:enabled, input:checked");
    if (!first) return;
    menu.dataset.seen = "";
    requestAnimationFrame(() => first.focus());
  }

  // A step that is done takes its button away, and the keyboard's place with it.
  function enterTheNextStep() {
    const step = document.querySelector("[class*=st-key-step-]");
    const name = step?.className.match(/st-key-step-\d+/)[0];
    const first = step?.querySelector("input");
    if (!first || first.dataset.step === name) return;
    first.dataset.step = name;
    if (!name.endsWith("-0")) requestAnimationFrame(() => first.focus({ preventScroll: true }));
  }

  // On a phone the controls are screens away from the answer. One button leads to the other.
  const jump = Object.assign(document.createElement("button"), { className: "moodviz-jump" });
  document.body.append(jump);
  const narrow = matchMedia("(max-width: 899.98px)");
  function aimTheJump() {
    const [top, side] = ["top", "side"].map((key) => document.querySelector(`.st-key-${key}`));
    const isScrolled = document.querySelector(".st-key-menu")?.getBoundingClientRect().top < -10;
    document.documentElement.classList.toggle("moodviz-scrolled", narrow.matches && isScrolled);
    jump.hidden = !(narrow.matches && top && side);
    if (jump.hidden) return;
    const isAbove = side.getBoundingClientRect().top > innerHeight - 200;
    jump.hidden = !isAbove && top.getBoundingClientRect().top >= 0; // both are in sight
    const controls = side.querySelector("textarea") ? "Your data ↓" : "Controls ↓";
    const [label, goal] = isAbove ? [controls, side] : ["To the top ↑", top];
    if (jump.textContent !== label) jump.textContent = label;
    jump.onclick = () => {
      goal.tabIndex = -1;
      goal.focus({ preventScroll: true });
      (isAbove ? goal : goal.closest(".st-key-page")).scrollIntoView();
    };
  }
  for (const kind of ["scroll", "resize"]) addEventListener(kind, aimTheJump, true);

  function attend() {
    openWhenLoaded();
    giveRoles();
    showWhatIsChosen();
    enterTheSaveMenu();
    enterTheNextStep();
    aimTheJump();
  }
  new MutationObserver((changes) => {
    if (changes.some(({ target }) => !target.closest?.(".js-plotly-plot, #js-plotly-tester")))
      attend();
  }).observe(document.body, { childList: true, subtree: true });
  attend();

  // Following a link changes the address twice: to the page, and then to its settings. Back would
  // stop at the first, which nobody chose. So each act of the visitor's adds one entry at most.
  let hasActed = false;
  for (const kind of ["click", "keydown", "input", "change", "pointerup", "drop"]) {
    addEventListener(kind, () => (hasActed = true), true);
  }
  addEventListener("popstate", () => (hasActed = false), true);
  // A figure adds its entry at once, and the address that the server sends later fills it.
  const push = history.pushState.bind(history);
  history.pushState = (state, ...rest) => {
    if (hasActed && !history.state?.awaitsAddress) push(state, ...rest);
    else if (!state?.awaitsAddress) history.replaceState(state, ...rest);
    hasActed = false;
  };
})();
