// The editor of the texts, and the one-line editor of the question.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState } from "@codemirror/state";
import {
  EditorView,
  drawSelection,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { nameAt, namesIn, notation } from "./notation.js";
import { button, byId, roving } from "./widgets.js";

const NONCE = document.currentScript.dataset.nonce;
const BUTTONS = "sqsubseteq equiv sqcap sqcup neg exists forall top bot geq leq neq to circ".split(" ");
const INVITATION = "Type here, as in Mother ≡ Woman ⊓ ∃hasChild.Person\nOr drop a file, or take one of the examples.";

export class Editors {
  #words = new Compartment();
  #kinds = new WeakMap(); // of the names that each view was last given

  /** `on` has the page's `change`, `describe` and `ask`. */
  constructor(facts, on) {
    this.facts = facts;
    this.on = on;
    this.text = new EditorView({ parent: byId("editor"), state: this.stateOf("", true) });
    const extensions = [
      keymap.of([{ key: "Enter", run: () => (on.ask(), true) }]),
      this.#common("Question"),
      placeholder("Ask a statement or a concept, and press Enter"),
      EditorState.transactionFilter.of(onOneLine),
    ];
    this.question = new EditorView({ parent: byId("question"), extensions });
    this.#addButtons();
  }

  stateOf(doc, isReadOnly) {
    const extensions = [
      this.#common("Knowledge base"),
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      EditorView.lineWrapping,
      EditorView.scrollMargins.of(() => ({ bottom: 70 })), // the list of problems must not open over the cursor
      isReadOnly ? EditorState.readOnly.of(true) : placeholder(INVITATION),
      EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
      keymap.of([...searchKeymap, ...lintKeymap]),
      EditorView.updateListener.of((update) => update.docChanged && this.on.change()),
    ];
    return EditorState.create({ doc, extensions });
  }

  show(state) {
    this.text.setState(state);
    this.#kinds.delete(this.text);
  }

  /** Takes pairs of a spelling and a kind. */
  learn(view, names) {
    const key = JSON.stringify(names);
    if (this.#kinds.get(view) === key) return;
    this.#kinds.set(view, key);
    view.dispatch({ effects: this.#words.reconfigure(notation(this.facts, new Map(names))) });
  }

  mark(marks) {
    const { state } = this.text;
    const inText = marks.filter(({ line }) => line <= state.doc.lines);
    const diagnostics = inText.map((mark) => ({ ...mark, ...spanOf(mark, state.doc) }));
    this.text.dispatch(setDiagnostics(state, diagnostics));
  }

  /** Selects a line, or puts the cursor at a column of it. */
  go(number, column) {
    const { doc } = this.text.state;
    const line = doc.line(Math.min(number, doc.lines));
    const selection = column ? { anchor: line.from + offsetOf(column, line) } : { anchor: line.from, head: line.to };
    this.text.dispatch({ selection, effects: EditorView.scrollIntoView(line.from, { y: "center" }) });
    this.text.focus();
  }

  #common(label) {
    const describe = (view, position) => {
      const name = position === null ? undefined : nameAt(view.state, position);
      if (name) this.on.describe(name);
      return Boolean(name);
    };
    return [
      EditorView.cspNonce.of(NONCE),
      EditorView.contentAttributes.of({ "aria-label": label }),
      this.#words.of(notation(this.facts, new Map())),
      history(),
      drawSelection(),
      highlightSpecialChars(),
      bracketMatching(),
      keymap.of([{ key: "Alt-Enter", run: (view) => describe(view, view.state.selection.main.head) }]),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.domEventHandlers({
        focus: (_event, view) => void (this.focused = view),
        mousedown: (event, view) => (event.ctrlKey || event.metaKey) && describe(view, view.posAtCoords(event)),
        drop: (event) => event.dataTransfer.files.length > 0, // a file is opened, and not pasted
      }),
    ];
  }

  #addButtons() {
    const symbols = [
      ...BUTTONS.map((word) => [this.facts.commands[`\\${word}`], `\\${word}, then Tab`]),
      ["⁻", "Inverse"],
    ];
    for (const [symbol, title] of symbols) {
      const insert = () => {
        const view = this.focused ?? this.text;
        if (!view.state.readOnly) view.dispatch(view.state.replaceSelection(symbol));
        view.focus();
      };
      byId("symbols").append(button(symbol, insert, { title }));
    }
    roving(byId("symbols"));
  }
}

/** The least change that gives the state this text, as a step of its own to undo. */
export function changeTo(text, state) {
  const [old, wanted] = [state.doc.toString(), state.toText(text).toString()];
  let [from, to, end] = [0, old.length, wanted.length];
  while (from < Math.min(to, end) && old[from] === wanted[from]) from++;
  while (from < Math.min(to, end) && old[to - 1] === wanted[end - 1]) [to, end] = [to - 1, end - 1];
  return { changes: { from, to, insert: wanted.slice(from, end) }, annotations: isolateHistory.of("full") };
}

function onOneLine(transaction) {
  if (transaction.newDoc.lines === 1) return transaction;
  const insert = transaction.newDoc.toString().trim().replaceAll("\n", " ");
  return { changes: { from: 0, to: transaction.startState.doc.length, insert }, selection: { anchor: insert.length } };
}

// The server counts characters, and JavaScript their halves.
const offsetOf = (column, line) => [...line.text].slice(0, column - 1).join("").length;

/** The token at the mark's column. With no column, the name that a warning starts with, or else the line. */
function spanOf({ line: number, column, message }, doc) {
  const line = doc.line(number);
  const names = namesIn(line.text);
  const start = column ? offsetOf(column, line) : null;
  const subjects = namesIn(message)
    .slice(0, 3)
    .map((match) => match[0]);
  const name = column
    ? names.find((match) => match.index === start)
    : names.find((match) => subjects.includes(match[0]));
  if (name) return { from: line.from + name.index, to: line.from + name.index + name[0].length };
  return column
    ? { from: line.from + start, to: Math.min(line.from + start + 1, line.to) }
    : { from: line.from, to: line.to };
}
