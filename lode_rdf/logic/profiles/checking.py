"""Takes an ontology through OWL 2 DL's conditions and the three grammars."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from lode_rdf.logic import statements as s
from lode_rdf.logic.core import Provenance, without_links
from lode_rdf.logic.expression import Expression, parts
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import TOP, AnnotationProperty, Anonymous, Dtype, Name, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.profiles.anonymous import tangled_links
from lode_rdf.logic.profiles.dl import Dl, of_header
from lode_rdf.logic.profiles.grammars import El, Ql, Rl
from lode_rdf.logic.profiles.results import Breach, Fault, OwlProfile, OwlProfiles


def owl_profiles(ontology: Ontology) -> OwlProfiles:
    return _Checker(ontology).result()


class _Checker:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._dl = Dl(ontology)
        self._grammars = El(without_links(ontology.axioms())), Ql(), Rl()
        self._faults: dict[OwlProfile, defaultdict[Provenance, list[Fault]]] = {
            profile: defaultdict(list) for profile in OwlProfile
        }

    def result(self) -> OwlProfiles:
        ontology = self._ontology
        self._note((), of_header(ontology))
        self._check_annotations((), ontology.header.annotations)
        statements = [*ontology.compound, *self._doubtful_facts()]
        for statement, told in without_links(statements):
            self._check(statement, told)
        for statement, variants in ontology.annotations.items():
            if not isinstance(statement, s.Rule):
                self._check_annotations((statement,), chain.from_iterable(variants))
        for link, fault in tangled_links(statements):
            self._note((link,), [fault])
        names = (name for name in ontology.schema_names() if not name.is_builtin)
        undeclared = (
            name for name in names if (each := s.Declaration(name)) not in ontology or each in ontology.implied
        )
        return OwlProfiles({profile: self._breaches(profile) for profile in OwlProfile}, tuple(undeclared))

    def _check(self, statement: s.Statement, told: Provenance) -> None:
        self._note(told, self._dl.of_statement(statement))
        if isinstance(statement, s.Rule | s.Triple):
            return
        if isinstance(statement, s.Declaration) and isinstance(statement.name, Dtype):
            self._note(told, self._dl.of_pun(statement.name))  # editors declare the dtypes of annotations too
            return
        if isinstance(statement, s.Note | s.ValueInstance):  # OWL holds both as annotations
            self._check_annotations(told, [statement])
            return
        for grammar in self._grammars:
            self._note(told, grammar.of_statement(statement), grammar.profile)
        for part in _inner_parts(statement):
            self._note(told, self._dl.of_part(part, statement))
            for grammar in self._grammars:
                self._note(told, grammar.of_part(part), grammar.profile)

    def _check_annotations(self, told: Provenance, annotations: Iterable[Expression]) -> None:
        """Only their properties matter. No reasoner sees what they say, and `owl:deprecated` is itself a boolean."""
        for part in chain.from_iterable(map(_inner_parts, annotations)):
            if isinstance(part, AnnotationProperty):
                self._note(told, self._dl.of_part(part))

    def _doubtful_facts(self) -> Iterator[s.Statement]:
        """An atomic statement fits every grammar, unless it has ⊤ or a part that some profile objects to."""
        facts = self._ontology.facts
        nodes = {index for index, node in enumerate(facts.nodes) if self._is_doubtful(node)}
        doubtful = Facts(facts.nodes)
        doubtful.declared = facts.declared & nodes
        for etype, members in facts.members.items():
            doubtful.members[etype] = members if self._is_doubtful(etype) else members & nodes
        for prop, pairs in facts.links.items():
            doubtful.links[prop] = (
                pairs if self._is_doubtful(prop) else {each for each in pairs if not nodes.isdisjoint(each)}
            )
        doubtful.notes.update({prop: pairs for prop, pairs in facts.notes.items() if self._is_doubtful(prop)})
        return chain(doubtful.assertions(), doubtful.remarks())

    def _is_doubtful(self, part: Name | Anonymous | Value) -> bool:
        return part == TOP or any(self._dl.of_part(part)) or any(any(each.of_part(part)) for each in self._grammars)

    def _note(self, told: Provenance, faults: Iterable[Fault], only: OwlProfile | None = None) -> None:
        for fault in faults:
            for profile in [only] if only else OwlProfile:
                self._faults[profile][told].append(fault)

    def _breaches(self, profile: OwlProfile) -> tuple[Breach, ...]:
        """In the order of the files' lines."""
        breaches = (
            Breach(
                told,
                tuple(dict.fromkeys(faults)),
                self._ontology.sources_of(chain(told, *(each.because for each in faults))),
            )
            for told, faults in self._faults[profile].items()
        )
        return tuple(sorted(breaches, key=_place))


def _inner_parts(whole: Expression) -> Iterator[Expression]:
    """Like `walk`, but a value is not opened: its dtype is judged with it."""
    pending = [whole]
    while pending:
        yield (part := pending.pop())
        pending += () if isinstance(part, Value) else reversed([*parts(part)])


def _place(breach: Breach) -> tuple[str, int]:
    return (source.file or "", source.line or 0) if (source := breach.source) else ("", 0)
