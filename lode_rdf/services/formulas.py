"""All that can be said of one formula with no knowledge base around it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from lode_rdf.errors import InputError, LodeError, ignore
from lode_rdf.expansion.languages import LANGUAGES
from lode_rdf.expansion.profiling import logic_name
from lode_rdf.logic.answer import Question
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.names import TOP, Attribute, Concept, Dtype, Etype, Name, ObjectProperty, names_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.rewriting import Rewriting, to_negation_normal_form
from lode_rdf.logic.statements import Inclusion, Key, Rule
from lode_rdf.notation import fol
from lode_rdf.notation.questions import read_formula
from lode_rdf.notation.reader import read
from lode_rdf.notation.resolver import described
from lode_rdf.support.showable import Showable

# Each logic, and the names of the logics within it.
_LOGICS = {"ALC": "ALC", "ALCQ": "ALC[FNQ]?", "SHOIN(D)": r"(ALC|S)H?O?I?[FN]?(\(D\))?", "SROIQ(D)": ".*"}


@dataclass(frozen=True)
class Formula(Showable):
    """True if it is well formed. `languages` and `logics` give, for each, why the formula is outside it, or None."""

    expression: Question | None
    error: InputError | None = None
    languages: Mapping[str, str | None] = field(default_factory=dict)
    logic: str | None = None  # the least one, from ALC up
    logics: Mapping[str, str | None] = field(default_factory=dict)
    nnf: Rewriting | None = None
    first_order: str | None = None
    legend: tuple[str, ...] = ()  # of the first-order reading
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.error is None

    def __str__(self) -> str:
        if self.nnf is None:
            return f"not well formed: {self.error}"
        within = [name for name, fault in (*self.languages.items(), *self.logics.items()) if fault is None]
        lines = [f"well formed: {self.expression}", f"in: {', '.join(within) or 'none of the languages'}"]
        return "\n".join([*lines, f"negation normal form: {self.nnf.result}", f"first-order: {self.first_order}"])


def formula(text: str | Question) -> Formula:
    """Whether a concept or a statement is well formed, in which languages, and what its other forms are."""
    warnings: list[str] = []
    try:
        expression = _read(text, warnings) if isinstance(text, str) else conformed(text)
        _check_alphabet(expression)
    except InputError as error:
        return Formula(None, error)
    statement = Inclusion(expression, TOP) if isinstance(expression, Concept) else expression
    logic = None if isinstance(statement, Rule | Key) else logic_name(Ontology([statement]))
    needs = f"it needs {logic}" if logic else "rules and keys are additions to description logic"
    first_order, legend = fol.reading_of(expression)
    return Formula(
        expression,
        languages={name: outside(expression) for name, outside in LANGUAGES.items()},
        logic=logic,
        logics={name: None if logic and re.fullmatch(within, logic) else needs for name, within in _LOGICS.items()},
        nnf=to_negation_normal_form(expression),
        first_order=first_order,
        legend=legend,
        warnings=tuple(warnings),
    )


def _read(text: str, warnings: list[str]) -> Question:
    try:
        return read_formula(text, warnings.append)
    except InputError as error:
        try:  # a wrapper may stand around it, or there may be several
            statements = [*read(text, warn=ignore).logical()]
        except InputError:
            raise error from None
        if len(statements) > 1:
            raise LodeError(f"these are {len(statements)} well-formed statements; give one at a time") from None
        if not statements:
            raise
        return statements[0]


def _check_alphabet(expression: Question) -> None:
    """OWL lets one name be of several kinds, but the course's alphabets do not."""
    first_uses: dict[str, Name] = {}
    for name in names_in(expression):
        is_predicate = isinstance(name, Etype | Dtype | ObjectProperty | Attribute)
        if is_predicate and (first := first_uses.setdefault(name.iri, name)) != name:
            raise InputError(f"{name} is used both as {described(first)} and as {described(name)}")
