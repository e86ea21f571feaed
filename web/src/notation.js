// Colours and completion. The server alone reads the notation; this only tells its tokens apart.
import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { Prec } from "@codemirror/state";
import { Decoration, MatchDecorator, ViewPlugin, keymap } from "@codemirror/view";

const WORD = String.raw`[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_′]|#(?=\d)|-(?=[\p{L}\p{N}])|['’](?=\p{L}))*`;
const QUOTED = String.raw`'(?:[^'\\\n]|\\.)*'`;
const TOKENS = {
  comment: "[#%].*",
  value: String.raw`"(?:[^"\\\n]|\\.)*"(?:@[\w-]+)?|\d(?:[\d:TZ+-]|\.\d)*(?![\p{L}_])`,
  name: String.raw`<(?![=\d+-])[^\s<>]*>|(?:${WORD}:)?(?:${WORD}|${QUOTED})`,
  keyword: String.raw`@[a-zA-Z-]+|\\[a-zA-Z]+`,
  symbol: "[⊤⊥¬⊓⊔∃∀≥≤=≠⊑⊒≡→×∘⁻∈∉⊨]",
};
const token = () =>
  new RegExp(
    Object.entries(TOKENS)
      .map(([kind, body]) => `(?<${kind}>${body})`)
      .join("|"),
    "gu",
  );
const kindOf = (match) => Object.keys(TOKENS).find((kind) => match.groups[kind]);

/** The matches in a text that look like names. */
export const namesIn = (text) =>
  [...text.matchAll(token())].filter((match) => !match.groups.comment && !match.groups.symbol);

export function nameAt(state, position) {
  const line = state.doc.lineAt(position);
  const column = position - line.from;
  return namesIn(line.text).find((match) => match.index <= column && column <= match.index + match[0].length)?.[0];
}

/** `kinds` has the kind of each name by its spelling, and `commands` the symbol for each LaTeX command. */
export function notation({ keywords, commands }, kinds) {
  return [colours(new Set(keywords), kinds), completion(commands, kinds), Prec.highest(keymap.of([tabKey(commands)]))];
}

function colours(keywords, kinds) {
  const matcher = new MatchDecorator({
    regexp: token(),
    decoration(match) {
      const kind = match.groups.name ? (kinds.get(match[0]) ?? (keywords.has(match[0]) && "keyword")) : kindOf(match);
      return kind ? Decoration.mark({ class: `t-${kind}` }) : null;
    },
  });
  const plugin = (view) => ({
    marks: matcher.createDeco(view),
    update(change) {
      if (change.docChanged || change.viewportChanged) this.marks = matcher.createDeco(change.view);
    },
  });
  return ViewPlugin.define(plugin, { decorations: (value) => value.marks });
}

function completion(commands, kinds) {
  const symbols = Object.entries(commands).map(([label, symbol]) => ({ label, apply: symbol, detail: symbol }));
  const names = [...kinds].map(([label, detail]) => ({ label, detail }));

  function source(context) {
    const line = context.state.doc.lineAt(context.pos);
    const before = line.text.slice(0, context.pos - line.from);
    if ([...before.matchAll(token())].at(-1)?.groups.comment) return null;
    const command = context.matchBefore(/\\[a-zA-Z]*/);
    if (command) return { from: command.from, options: symbols };
    const word = before.match(/(?:[\p{L}_][\p{L}\p{N}_-]*:)?[\p{L}\p{N}_-]*$/u)[0];
    if (!word && !context.explicit) return null;
    // A half-typed word is soon a name of the knowledge base itself, and must not be offered.
    return { from: context.pos - word.length, options: names.filter(({ label }) => !word.startsWith(label)) };
  }
  // With nothing selected at first, Enter after a name is a new line.
  return autocompletion({ override: [source], selectOnOpen: false, icons: false, interactionDelay: 0 });
}

/** Tab turns a command into its symbol, or completes. Otherwise it moves the focus, as everywhere. */
function tabKey(commands) {
  function run(view) {
    const { head } = view.state.selection.main;
    const command = view.state.sliceDoc(Math.max(0, head - 30), head).match(/\\[a-zA-Z]+$/)?.[0];
    if (command in commands && !selectedCompletion(view.state)) {
      const from = head - command.length;
      const insert = commands[command];
      view.dispatch({ changes: { from, to: head, insert }, selection: { anchor: from + insert.length } });
      return true;
    }
    if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
    return acceptCompletion(view);
  }
  return { key: "Tab", run };
}
