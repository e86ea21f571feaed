// The open texts. Those of one group are one knowledge base: the started files, or files that were dropped together.
import { changeTo } from "./editor.js";
import { forget, keep, kept } from "./storage.js";
import { button, byId, confirmed, element, notify, withdraw } from "./widgets.js";

const STARTED = "started";
const PAUSE = 200; // milliseconds after an edit, before it is stored

const newId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
const unixLines = (text) => text.replace(/\r\n?/g, "\n");

export class Sheets {
  all = [];
  #timer;

  constructor(editors, started, onSwitch) {
    this.editors = editors;
    this.onSwitch = onSwitch;
    const records = kept();
    for (const file of started) this.#addStarted(file, records.get(file.id));
    const loose = [...records].filter(([, record]) => record.group !== STARTED);
    for (const [id, record] of loose.sort(([, a], [, b]) => a.order - b.order)) {
      this.#add({ ...record, id, saved: record.isTyped ? null : record.text, stored: record.text });
    }
    addEventListener("pagehide", () => this.store());
    addEventListener("beforeunload", (event) => this.store() || event.preventDefault());
  }

  begin() {
    const first = this.all.find(({ id }) => id === history.state?.sheet) ?? this.all[0];
    if (first) this.activate(first);
    else this.openEmpty();
  }

  /** The sheets of the knowledge base that is shown. */
  get group() {
    return this.all.filter((sheet) => sheet.group === this.active.group && !sheet.isTooLarge);
  }

  /** What the server needs to know of them. */
  get texts() {
    return this.group.map((sheet) => ({ name: sheet.name, id: sheet.id, text: this.textOf(sheet) }));
  }

  stateOf = (sheet) => (sheet === this.active ? this.editors.text.state : sheet.state);
  textOf = (sheet) => this.stateOf(sheet).doc.toString();
  isUnsaved = (sheet) => this.stateOf(sheet).doc.length !== sheet.saved?.length || this.textOf(sheet) !== sheet.saved;
  isStarted = (sheet) => sheet.group === STARTED;

  open(files) {
    const group = newId();
    const sheets = files.map((file, index) => {
      const order = Date.now() + index;
      return this.#add({ ...file, id: newId(), group, order, saved: unixLines(file.text) });
    });
    this.activate(sheets[0]);
    this.store();
  }

  openEmpty() {
    this.open([{ name: "untitled.lode", text: "" }]);
  }

  activate(sheet) {
    if (sheet === this.active) return;
    if (this.active) this.active.state = this.editors.text.state;
    const isNewGroup = sheet.group !== this.active?.group || sheet.isTooLarge || this.active.isTooLarge;
    this.active = sheet;
    this.editors.show(sheet.state);
    history.replaceState({ ...history.state, sheet: sheet.id }, "");
    this.draw();
    this.onSwitch(isNewGroup);
    this.editors.text.focus();
  }

  /** As an edit that can be undone. */
  replace(sheet, text) {
    this.activate(sheet);
    this.editors.text.dispatch(changeTo(text, this.editors.text.state));
  }

  changed() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.store(), PAUSE);
    this.draw();
  }

  markSaved(sheet, text, version) {
    Object.assign(sheet, { saved: unixLines(text), version });
    withdraw(`restored ${sheet.id}`);
    this.store();
    this.draw();
  }

  /** Whether all that was typed is safe. */
  store() {
    const isSafe = this.all.map((sheet) => this.#store(sheet)).every(Boolean);
    if (isSafe) withdraw("storage");
    else notify("This browser has no room to keep your text, so save or download it before you leave.", "storage");
    return isSafe;
  }

  draw() {
    byId("sheets").replaceChildren(...this.all.map((sheet) => this.#tab(sheet)));
    byId("revert").hidden = !this.isStarted(this.active);
    byId("save").disabled = byId("revert").disabled = Boolean(this.active.isTooLarge);
    document.title = `${this.isUnsaved(this.active) ? "● " : ""}${this.active.name} – lode`;
  }

  #store(sheet) {
    const [text, isTyped] = [this.textOf(sheet), this.isUnsaved(sheet)];
    if (!isTyped && (this.isStarted(sheet) || !text)) {
      if (sheet.stored !== undefined) forget(sheet.id, sheet.stored);
      sheet.stored = undefined;
      return true;
    }
    const { name, group, order, version } = sheet;
    if (text === sheet.stored && version === sheet.storedVersion) return true;
    if (!isTyped) forget(sheet.id, sheet.stored);
    const isSafe = keep(sheet.id, { name, group, order, version, text, isTyped }, isTyped);
    if (isSafe) Object.assign(sheet, { stored: text, storedVersion: version });
    return isSafe;
  }

  #add(sheet) {
    for (const note of sheet.notes ?? []) notify(note);
    this.all.push({ ...sheet, state: this.editors.stateOf(sheet.text, sheet.isTooLarge) });
    return this.all.at(-1);
  }

  #addStarted(file, record) {
    const sheet = { ...file, group: STARTED, saved: unixLines(file.text ?? ""), stored: record?.text };
    if (file.text === null) {
      notify(tooLarge(file.name));
      this.#add({ ...sheet, text: "", isTooLarge: true, stored: undefined });
    } else if (record && record.text !== sheet.saved) {
      const since = record.version === file.version ? "" : " The file has changed on disk since.";
      notify(`${file.name} is shown with your unsaved changes; Revert drops them.${since}`, `restored ${file.id}`);
      this.#add({ ...sheet, text: record.text, version: record.version, storedVersion: record.version });
    } else this.#add(sheet);
  }

  #tab(sheet) {
    const choose = button(sheet.name, () => this.activate(sheet), {
      className: this.isUnsaved(sheet) ? "unsaved" : "",
      ariaCurrent: sheet === this.active ? "true" : null,
      title: (sheet.format ?? "lode") === "lode" ? "" : `A ${sheet.format} file, shown as notation`,
    });
    const close = button("×", () => this.#close(sheet), { className: "close", ariaLabel: `Close ${sheet.name}` });
    return element("span", {}, choose, ...(this.isStarted(sheet) ? [] : [close]));
  }

  async #close(sheet) {
    const reasons = ["What you typed in it has not been saved."];
    if (this.isUnsaved(sheet) && !(await confirmed(`Close ${sheet.name}?`, reasons, "Close it"))) return;
    forget(sheet.id, sheet.stored);
    this.all = this.all.filter((other) => other !== sheet);
    if (!this.all.length) return this.openEmpty();
    if (sheet === this.active) this.activate(this.all.at(-1));
    this.draw();
    if (sheet.group === this.active.group) this.onSwitch(true);
  }
}

export const tooLarge = (name) =>
  `${name} is too large for the workbench, so it is not shown and the panels leave it out. ` +
  "The commands take files of any size: try lode report, or lode extract for a part of it.";
