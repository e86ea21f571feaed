"""Proofs as a LaTeX document, which needs only standard packages."""

import re
from collections.abc import Iterator

from lode_rdf.logic.expression import Expression
from lode_rdf.notation.printer import Printer
from lode_rdf.proofs import Proof, wording
from lode_rdf.views.document import visible

_PREAMBLE = r"""% For names outside the Latin script, use lualatex or xelatex, with a font that has them.
\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
% To use a proof in another document, take this definition and its table.
\newenvironment{steps}
  {\begin{longtable}{r>{\raggedright}p{0.55\linewidth}>{\raggedright\arraybackslash\small}p{0.32\linewidth}}}
  {\end{longtable}}
\begin{document}"""
_SYMBOLS = {
    "⊓": "sqcap",
    "⊔": "sqcup",
    "∃": "exists",
    "∀": "forall",
    "≥": "geq",
    "≤": "leq",
    "¬": "neg",
    "≡": "equiv",
    "…": "dots",
}
_IN_TEXT = str.maketrans({symbol: f"$\\{word}$" for symbol, word in _SYMBOLS.items()} | {"–": "--"})
_WITNESS = re.compile(r"\\text\{([u-z])(\d*)\}")
_INDENT = 1.2  # em, for each subproof


def latex(*proofs: Proof, printer: Printer | None = None) -> str:
    """The `printer` only lends its way of spelling names."""
    formulas = Printer("latex", printer.naming if printer else None)

    def show(expression: Expression) -> str:
        formula = _WITNESS.sub(lambda x: f"{x[1]}_{{{x[2]}}}" if x[2] else f" {x[1]}", formulas(expression))
        return "$" + visible(formula.replace(", ", r",\allowbreak ")).replace("\n", " ") + "$"

    def lines(proof: Proof) -> Iterator[str]:
        yield rf"\noindent\textbf{{{wording.heading(proof, show, _say)}.}}"
        yield r"\begin{steps}"
        for step in proof.steps:
            margin = wording.indentation(step) * _INDENT
            indent = rf"\leftskip={margin:g}em " if margin else ""
            content, reason = wording.content(step, show, _say), wording.justification(step, show, _say)
            yield rf"{step.number}. & {indent}{content} & {reason} \\"
        yield r"\end{steps}"

    return "\n".join([_PREAMBLE, *(line for proof in proofs for line in lines(proof)), r"\end{document}", ""])


def _say(words: str) -> str:
    return words.translate(_IN_TEXT)
