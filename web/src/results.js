// Shows what the server sends. Its HTML comes from templates that escape all of the user's text.
import { Graph } from "./graph.js";
import { linkNames, linkPlaces } from "./links.js";
import { Tabs, button, byId, element } from "./widgets.js";

const GRAPHS = ["told", "expanded", "etg"];
const MOST_OFFERED = 2000;
const BADGES = { consistency: "tab-checks", validation: "tab-validation" };

export class Results {
  known = new Set(); // the names, as results spell them
  files = [];
  #last = new Map();

  /** `on` has the page's `prove`, `repair` and `redraw`. */
  constructor(on) {
    this.on = on;
    this.tabs = new Tabs(byId("tabs"));
    this.graphTabs = new Tabs(byId("graph-tabs"));
    this.graphs = Object.fromEntries(GRAPHS.map((id) => [id, new Graph(byId(id))]));
    for (const each of document.querySelectorAll("[data-zoom]")) {
      each.onclick = () => this.graphs[this.graphTabs.shown].press(each.dataset.zoom);
    }
    const redraw = () => (this.#fit(), on.redraw());
    byId("whole").onchange = redraw;
    byId("around").oninput = ({ target }) => (!target.value || this.known.has(target.value)) && redraw();
    byId("graphs").ondblclick = ({ target }) => {
      if (!target.dataset.name) return;
      byId("around").value = target.dataset.name;
      redraw();
    };
  }

  /** How the user wants the graphs cut. */
  get cut() {
    return { argument: byId("around").value, whole: byId("whole").checked };
  }

  /** Takes pairs of a spelling and a kind. */
  learn(names) {
    this.known = new Set(names.map(([name]) => name));
    const centres = names.filter(([, kind]) => kind === "etype" || kind === "entity").slice(0, MOST_OFFERED);
    byId("centres").replaceChildren(...centres.map(([value]) => element("option", { value })));
  }

  #fit() {
    for (const graph of Object.values(this.graphs)) graph.press("0");
  }

  clear() {
    this.#last.clear();
    for (const each of document.querySelectorAll(".result")) each.replaceChildren();
    for (const id of Object.values(BADGES)) delete byId(id).dataset.tone;
    byId("around").value = "";
    this.#fit();
  }

  markStale() {
    for (const each of document.querySelectorAll(".result")) this.setStale(each.id, true);
  }

  setStale(id, isStale) {
    byId(id).classList.toggle("stale", isStale);
    byId(id).ariaBusy = isStale;
    byId(BADGES[id])?.classList.toggle("stale", isStale);
    for (const each of byId(id).querySelectorAll("button")) each.disabled = isStale;
  }

  /** A panel keeps its folds and, if it has not changed, its focus. */
  show(id, event) {
    const key = JSON.stringify(event);
    if (this.#last.get(id) !== key) this.#draw(byId(id), event);
    this.#last.set(id, key);
    if (id in BADGES) byId(BADGES[id]).dataset.tone = event.tone;
    if (id === "told" && !this.graphTabs.chosen) this.graphTabs.show(event.empty ? "etg" : "told");
    this.setStale(id, false);
  }

  #draw(panel, { svg, html, text, provable, repairs }) {
    if (svg) return this.graphs[panel.id].show(svg, this.known);
    if (text) return panel.replaceChildren(element("p", { className: "bad" }, text));
    const folds = () => [...panel.querySelectorAll("details")];
    const title = (fold) => fold.querySelector("summary > span, summary:not(:has(span))").textContent;
    const wasOpen = new Map(panel.id === "answer" ? [] : folds().map((fold) => [title(fold), fold.open]));
    panel.innerHTML = html;
    for (const fold of folds()) fold.open = wasOpen.get(title(fold)) ?? fold.open;
    if (provable) panel.append(button("Show the proof", this.on.prove));
    if (repairs) panel.prepend(element("h3", {}, "Repairs"), ...repairs.map((repair) => this.#repair(repair)));
    linkPlaces(panel.querySelectorAll("small"), this.files);
    linkNames(panel, this.known);
  }

  #repair({ html, key }) {
    return element(
      "div",
      { className: "repair", innerHTML: html },
      button("Apply", () => this.on.repair(key)),
    );
  }
}
