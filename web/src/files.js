// Opening, saving and downloading.
import { outcome, start } from "./server.js";
import { tooLarge } from "./sheets.js";
import { byId, confirmed, element, fillMenu, notify, withdraw } from "./widgets.js";

const TITLES = {
  lode: "The notation",
  ascii: "The notation in ASCII",
  latex: "LaTeX",
  fol: "First-order logic",
  turtle: "Turtle",
  rdfxml: "RDF/XML",
  ntriples: "N-Triples",
  jsonld: "JSON-LD",
  trig: "TriG",
  nquads: "N-Quads",
  owlxml: "OWL/XML",
  functional: "Functional syntax",
  manchester: "Manchester syntax",
};

export class Files {
  #isSaving = false;

  constructor(sheets, { examples, formats, largestFile }) {
    this.sheets = sheets;
    this.largestFile = largestFile;
    const opener = ([name, text]) => [name.replace(/\.lode$/, ""), () => sheets.open([{ name, text }])];
    fillMenu(byId("examples"), Object.entries(examples).map(opener));
    fillMenu(byId("formats"), [
      ["This text, as typed", () => this.downloadText()],
      ["The report, as HTML", () => this.download("report", "")],
      ...formats.map((format) => [TITLES[format] ?? format, () => this.download("download", format)]),
    ]);
    byId("new").onclick = () => sheets.openEmpty();
    byId("save").onclick = () => this.save();
    byId("revert").onclick = () => this.revert();
    byId("open").onclick = () => byId("chooser").click();
    byId("chooser").onchange = ({ target }) => this.open([...target.files]).then(() => (target.value = ""));
    for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, (event) => this.#drag(event));
  }

  async open(files) {
    const names = files.map(({ name }) => name).join(", ");
    if (files.reduce((sum, { size }) => sum + size, 0) > this.largestFile) return notify(tooLarge(names));
    let uploads;
    try {
      uploads = await Promise.all(files.map(async (file) => ({ name: file.name, data: await base64(file) })));
    } catch {
      return notify(`Not opened: ${names} cannot be read. Is it a folder?`, "open");
    }
    const reply = await whileSaying(`Opening ${names}…`, outcome("open", { uploads }, "Not opened"));
    for (const { name, text } of reply?.sheets ?? []) if (text === null) notify(tooLarge(name));
    const opened = reply?.sheets.filter(({ text }) => text !== null);
    if (opened?.length) this.sheets.open(opened);
  }

  /** Each started file that has changed. Any other text has no file to go to, and is downloaded. */
  async save() {
    const { sheets } = this;
    if (!sheets.isStarted(sheets.active)) return this.downloadText();
    if (this.#isSaving) return;
    this.#isSaving = true;
    try {
      for (const sheet of sheets.group.filter(sheets.isUnsaved)) await this.#save(sheet);
    } finally {
      this.#isSaving = false;
    }
  }

  async revert() {
    const sheet = this.sheets.active;
    const facts = await start().catch(() => null);
    const file = facts?.sheets.find(({ id }) => id === sheet.id);
    if (typeof file?.text !== "string") return notify(`${sheet.name} cannot be read again.`);
    const reasons = ["Your unsaved changes give way to the file on disk. Undo brings them back."];
    if (this.sheets.isUnsaved(sheet) && !(await confirmed(`Revert ${sheet.name}?`, reasons, "Revert"))) return;
    file.notes.forEach((note) => notify(note));
    this.sheets.replace(sheet, file.text);
    this.sheets.markSaved(sheet, file.text, file.version);
  }

  downloadText() {
    const { active, textOf } = this.sheets;
    offer(`${active.name.replace(/(\.[^./\\]*)?(\.gz)?$/, "")}.lode`, textOf(active));
  }

  async download(job, argument) {
    const asked = outcome(job, { sheets: this.sheets.texts, argument }, "Not downloaded");
    const reply = await whileSaying("Preparing the download…", asked);
    if (!reply) return;
    if (reply.warnings.length && !(await confirmed(`Download ${reply.name}?`, reply.warnings, "Download"))) return;
    offer(reply.name, reply.text);
  }

  async #save(sheet) {
    const text = this.sheets.textOf(sheet);
    let body = { sheets: this.sheets.texts, argument: sheet.name, version: sheet.version };
    for (let reply; (reply = await outcome("save", body, "Not saved"));) {
      if (reply.saved) return this.sheets.markSaved(sheet, text, reply.version);
      if (!(await confirmed(`Save ${sheet.name}?`, reply.warnings, "Save anyway"))) return;
      body = { ...body, version: reply.version, accepted: reply.warnings };
    }
  }

  #drag(event) {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") this.open([...event.dataTransfer.files]);
  }
}

async function whileSaying(text, work) {
  const timer = setTimeout(() => notify(text), 300);
  return work.finally(() => (clearTimeout(timer), withdraw(text)));
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: reject });
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.readAsDataURL(file.slice());
  });
}

function offer(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
