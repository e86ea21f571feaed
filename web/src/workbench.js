// Keeps the results in step with the text. A newer request hangs up on the older one of its kind.
import { Editors } from "./editor.js";
import { Files } from "./files.js";
import { linkPlaces } from "./links.js";
import { Results } from "./results.js";
import { described, events, outcome } from "./server.js";
import { Sheets } from "./sheets.js";
import { byId, element, notify } from "./widgets.js";

// Milliseconds after the last key. Slow work is started less eagerly, since stopping it costs a warm worker.
const pauseAfter = (effort) => Math.min(600, Math.max(50, effort / 10));
const DOUBLE_CLICK = 250;
const LONGEST_FOLLOWED = 1_000_000; // characters; of more, the panels wait to be asked

export class Workbench {
  #timer;
  #clickTimer;
  #effort = 0; // the milliseconds that the last update ran for
  #updating = new AbortController();
  #answering = new AbortController();
  #asked = null; // the job and argument whose answer is shown
  #found = {}; // the names, warnings and marks that the server last gave

  constructor(facts) {
    const on = {
      change: () => (this.sheets.changed(), this.#schedule()),
      ask: () => this.#ask(),
      describe: (name) => this.#answer("describe", name),
      prove: () => this.#answer("prove", ""),
      redraw: () => this.#update(),
      repair: (key) => this.#repair(key),
    };
    this.editors = new Editors(facts, on);
    this.results = new Results(on);
    this.sheets = new Sheets(this.editors, facts.sheets, (isNewGroup) => this.#switched(isNewGroup));
    this.files = new Files(this.sheets, facts);
    byId("ask").onclick = on.ask;
    byId("update").onclick = () => this.#update();
    byId("close-reply").onclick = () => (this.#closeAnswer(), this.editors.question.focus());
    addEventListener("click", (event) => this.#click(event));
    addEventListener("keydown", (event) => this.#shortcut(event));
    this.sheets.begin();
  }

  #switched(isNewGroup) {
    if (isNewGroup) {
      this.#found = {};
      this.#closeAnswer();
      this.results.clear();
      this.#schedule();
    }
    this.#annotate();
  }

  #schedule() {
    clearTimeout(this.#timer);
    this.#updating.abort();
    this.#answering.abort();
    this.results.markStale();
    const length = this.sheets.group.reduce((sum, sheet) => sum + this.sheets.stateOf(sheet).doc.length, 0);
    if (this.sheets.active.isTooLarge) return status("stale", "This file is too large for the workbench.");
    if (length > LONGEST_FOLLOWED)
      return status("stale", "This text is large, so the panels do not follow your typing.", true);
    status("busy", "Updating…");
    this.#timer = setTimeout(() => this.#update(), pauseAfter(this.#effort));
  }

  async #update() {
    if (this.sheets.active.isTooLarge) return;
    const start = performance.now();
    this.#updating.abort();
    const { signal } = (this.#updating = new AbortController());
    status("busy", "Updating…");
    this.results.files = this.sheets.group.map(({ name }) => name);
    for await (const event of events("panels", { sheets: this.sheets.texts, ...this.results.cut }, signal)) {
      if (event.error !== undefined) return this.#fail(event);
      if (event.names) this.results.learn(event.names);
      if (event.panel) this.results.show(event.panel, event);
      if (event.panel && event.panel !== "validation") continue;
      const violations = event.panel || event.names ? event.violations : this.#found.violations;
      this.#found = { ...this.#found, ...event, violations, failure: null };
      this.#annotate();
    }
    this.#effort = Math.max(performance.now() - start, signal.aborted ? this.#effort : 0);
    if (signal.aborted) return;
    const leftOut = this.sheets.all.filter(({ isTooLarge, group }) => isTooLarge && group === this.sheets.active.group);
    status("fresh", ["Up to date", ...leftOut.map(({ name }) => `without ${name}`)].join(", "));
    if (this.#asked && byId("answer").matches(".stale")) this.#answer(...this.#asked);
  }

  #fail(failure) {
    status("stale", `Out of date: ${failure.line ? "the text has an error" : failure.error}`, !failure.line);
    if (failure.isOffline) return;
    this.#found = { ...this.#found, failure, warnings: [], marks: [], violations: [] };
    this.#annotate();
  }

  /** Gives the editors their names and marks, and lists the problems. */
  #annotate() {
    const { names = [], spellings = {}, warnings = [], marks = [], violations = [], failure } = this.#found;
    const { editors, sheets } = this;
    const spelled = new Map(Object.entries(spellings)).get(sheets.active.name) ?? [];
    editors.learn(
      editors.text,
      spelled.map((word, index) => [word, names[index][1]]),
    );
    editors.learn(editors.question, names);
    const errors = failure?.line ? [{ ...failure, message: failure.error, severity: "error" }] : [];
    const all = [
      ...errors,
      ...marks.map((mark) => ({ ...mark, severity: "warning" })),
      ...violations.map((mark) => ({ ...mark, severity: "info", source: "Well-formedness" })),
    ];
    editors.mark(all.filter(({ file }) => file === sheets.active.name));
    const items = warnings.map((warning) => element("li", {}, warning));
    if (failure) items.push(element("li", { className: "error" }, described(failure)));
    linkPlaces(items, this.results.files);
    byId("problems").replaceChildren(...items);
  }

  #ask() {
    const question = this.editors.question.state.doc.toString().trim();
    if (question) this.#answer("ask", question);
    else this.#closeAnswer();
  }

  async #answer(job, argument) {
    if (this.sheets.active.isTooLarge) return;
    this.#answering.abort();
    const { signal } = (this.#answering = new AbortController());
    if (String(this.#asked) !== String([job, argument]))
      this.results.show("answer", { html: '<p class="faint">Working…</p>' });
    this.#asked = [job, argument];
    byId("reply").hidden = false;
    for await (const event of events(job, { sheets: this.sheets.texts, argument }, signal)) {
      this.results.show("answer", event.error === undefined ? event : { text: described(event) });
      if (!event.warnings) continue;
      this.#found = { ...this.#found, warnings: event.warnings, marks: event.marks };
      this.#annotate();
    }
  }

  #closeAnswer() {
    this.#answering.abort();
    this.#asked = null;
    byId("reply").hidden = true;
  }

  async #repair(key) {
    const { sheets } = this;
    const texts = sheets.texts;
    const reply = await outcome("repair", { sheets: texts, argument: key }, "Not repaired");
    if (!reply) return;
    if (JSON.stringify(texts) !== JSON.stringify(sheets.texts))
      return notify("Not repaired: the text has changed.", "repair");
    reply.warnings.forEach((warning) => notify(warning));
    for (const [name, text] of Object.entries(reply.texts)) sheets.replace(this.#sheet(name), text);
    this.editors.text.focus();
  }

  /** Anywhere on a cited statement but its names, a click goes to its line. */
  #click(event) {
    const target = event.target.closest("a[data-line], [data-name]") ?? citation(event.target);
    if (!target) return;
    event.preventDefault();
    const { name, file, line, column } = target.dataset;
    if (name) return this.#describe(name, event);
    this.sheets.activate(this.#sheet(file));
    this.editors.go(Number(line), Number(column));
  }

  /** In a graph it waits for a second click, which the opening answer would push off its box. */
  #describe(name, click) {
    clearTimeout(this.#clickTimer);
    const wait = click.target.closest("svg") ? DOUBLE_CLICK : 0;
    if (click.detail < 2) this.#clickTimer = setTimeout(() => this.#answer("describe", name), wait);
  }

  #shortcut(event) {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey || event.defaultPrevented) return;
    const { text, question } = this.editors;
    if (event.key === "s") this.files.save();
    else if (event.key === "k") (question.hasFocus ? text : question).focus();
    else return;
    event.preventDefault();
  }

  #sheet(name) {
    return this.sheets.group.find((sheet) => sheet.name === name);
  }
}

function citation(clicked) {
  return getSelection().isCollapsed || !clicked.contains(getSelection().focusNode)
    ? clicked.closest(".result li")?.querySelector(":scope > small > .place")
    : null;
}

function status(state, text, canUpdate = false) {
  byId("status").textContent = text;
  byId("status").dataset.state = state;
  byId("update").hidden = !canUpdate;
}
