"""Reads `.lode` text into an ontology."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from lode_rdf.errors import InputError, Warn, ignore
from lode_rdf.logic.declarations import counterpart
from lode_rdf.logic.expression import parts
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Attribute, Dtype, Etype, Iri, Name, ObjectProperty, Value
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.statements import Declaration, Instance, Relation, Remark, Same, Statement, Told
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.document_parser import DocumentParser
from lode_rdf.notation.kind_inference import Inference, finished
from lode_rdf.notation.lexer import Text, Token
from lode_rdf.notation.plain_lines import TextInRuns
from lode_rdf.notation.readings import Groups, Misfit
from lode_rdf.notation.resolver import Resolver, described
from lode_rdf.support.folding import per_file, recurring

_CONCEPTS, _PROPERTIES = (Etype, Dtype), (ObjectProperty, Attribute)
_SHORT = 5000  # characters, which are read before the patterns of `plain_lines` would be compiled
_HEADER_WORD = re.compile("@(?:prefix|ontology|version|import)")


def read(
    text: str,
    *,
    file: str | None = None,
    vocabulary: Vocabulary | None = None,
    nodes: Nodes | None = None,
    anonymous_after: int = 0,
    namespace: str = DEFAULT_NAMESPACE,
    warn: Warn,
    parser: Callable[[Resolver], DocumentParser] = DocumentParser,
) -> Ontology:
    """Bare names resolve to those of the vocabulary, and new ones go into the namespace."""
    written, known = Text(text, file), vocabulary or Vocabulary()
    drafted = None
    if len(text) > _SHORT and parser is DocumentParser:
        held: list[str] = []
        resolver = Resolver(TextInRuns(text, file), known, held.append, namespace, anonymous_after=anonymous_after)
        with suppress(InputError):
            drafted = _drafted(parser(resolver))
            for warning in held:
                warn(warning)
            resolver.warn = warn
    if drafted is None:
        resolver = Resolver(written, known, warn, namespace, anonymous_after=anonymous_after)
        drafted = _drafted(parser(resolver))
    header, drafts, groups, guessed = drafted
    if numerals := frozenset(resolver.numerals_as_names):  # `r(a, 1)` was read before 1 proved to be an entity
        resolver = Resolver(written, known, ignore, namespace, anonymous_after=anonymous_after, numerals=numerals)
        header, drafts, groups, guessed = _drafted(parser(resolver))
        resolver.warn = warn

    ontology = Ontology(nodes=nodes)
    for told, first in drafts:
        statement = told.statement
        if not _is_plain_fact(statement):
            with blamed_on(written, first):
                statement = finished(statement)
        ontology.add(statement, told.annotations, told.source)
    ontology.guessed, ontology.header = guessed, header
    if any(name.iri.startswith(namespace) for name in resolver.first_use):
        ontology.header.prefixes.setdefault("", namespace)
    cast = {ref.meaning for group in groups for ref in (*group.concepts, *group.properties) if ref.cast}
    _warn_of_puns(resolver, cast)
    warn_of_arities(resolver, ontology, cast)
    _warn_of_equated_kinds(resolver, ontology)
    if resolver.numerals:
        _warn_of_decimal_commas(resolver, drafts)
    warn_of_spellings(resolver, ontology)
    return ontology


def read_header(text: str, file: str | None = None) -> Header:
    """The ontology's name and its imports, which are needed before the rest can be read."""
    lines = (line if "@" in line and _HEADER_WORD.search(line) else "" for line in Text(text).content.split("\n"))
    parser = DocumentParser(Resolver(Text("\n".join(lines).rstrip("\n"), file), Vocabulary(), ignore))
    parser.read_directives("@prefix", "@ontology", "@version", "@import")
    return parser.header


@contextmanager
def blamed_on(text: Text, token: Token) -> Iterator[None]:
    try:
        yield
    except Misfit as misfit:
        raise text.error(str(misfit), token) from None


def _drafted(parser: DocumentParser) -> tuple[Header, list[tuple[Told, Token]], Groups, set[Name]]:
    """The header, the drafts with the meaning of each name decided, their groups, and the names that were guessed."""
    resolver, drafts = parser.resolver, list(parser.drafts())
    groups = Groups()
    for told, first in drafts:
        if not _is_plain_fact(told.statement):
            with blamed_on(resolver.text, first):
                groups.statement(told.statement)
    inference = Inference(resolver, groups)
    inference.run()
    return parser.header, drafts, groups, inference.guessed


def _is_plain_fact(draft: Statement) -> bool:
    if type(draft) is Relation:
        return isinstance(draft.property, Name)
    return isinstance(draft.concept, Name) if type(draft) is Instance else isinstance(draft, Remark)


def _warn_of_puns(resolver: Resolver, cast: set[object]) -> None:
    """Warn of a name with two kinds, unless a suffix such as `@dtype` shows that this is meant."""
    for name, token in resolver.first_use.items():
        rival = counterpart(name)
        if rival and rival in resolver.first_use and cast.isdisjoint((name, rival)):
            where = resolver.text.source(token)
            resolver.warn(recurring(where, f"{{}} is used both as {described(name)} and as {described(rival)}", name))


def warn_of_arities(resolver: Resolver, ontology: Ontology, cast: set[object]) -> None:
    """Warn of a name that is a concept here and a property there, unless a suffix or a declaration shows both."""
    vocabulary = resolver.vocabulary
    schema = (name for name in resolver.first_use if isinstance(name, _CONCEPTS + _PROPERTIES))
    new = dict.fromkeys(name for name in schema if name not in vocabulary.names(name.iri))
    for name in new:
        known = vocabulary.names(name.iri)
        rivals: list[Name]
        if isinstance(name, _PROPERTIES):  # an etype that was merely guessed gets revised
            rivals = [each for each in known if isinstance(each, _CONCEPTS) and not vocabulary.is_guessed(each)]
        else:
            rivals = [kind(name.iri) for kind in _PROPERTIES if kind(name.iri) in new or kind(name.iri) in known]
        if rivals and cast.isdisjoint((name, *rivals)) and Declaration(name) not in ontology:
            one, two = (name, rivals[0]) if isinstance(name, _CONCEPTS) else (rivals[0], name)
            where, message = (
                resolver.text.source(resolver.first_use[name]),
                "{} takes one argument as {}, and two as {}",
            )
            resolver.warn(recurring(where, message, name, described(one), described(two)))


def _warn_of_equated_kinds(resolver: Resolver, ontology: Ontology) -> None:
    """`Cat = Feline` makes two entities, where the author most likely meant ≡."""
    for same in (each for each in ontology.compound if isinstance(each, Same)):
        for name in (each for each in same.operands if isinstance(each, Name) and Declaration(each) not in ontology):
            others = (kind(name.iri) for kind in _CONCEPTS + _PROPERTIES)
            known = (
                each for each in others if each in resolver.first_use or each in resolver.vocabulary.names(each.iri)
            )
            if other := next(known, None):
                message = "{} is about entities, though {} is also {}; between etypes or properties write ≡"
                resolver.warn(recurring(ontology.sources.get(same), message, same, name, described(other)))
                break


def _warn_of_decimal_commas(resolver: Resolver, drafts: list[tuple[Told, Token]]) -> None:
    """Where numerals are entities, `r(1,2)` is more likely a link than a fact about the number 1.2."""
    for told, first in drafts:
        node = [*parts(told.statement)][-1] if isinstance(told.statement, Instance) else None
        if isinstance(node, Value) and "." in node.text and not resolver.numerals.isdisjoint(node.text.split(".")):
            message = "{} is read as one number; between two entities, put a space after the comma"
            resolver.warn(recurring(resolver.text.source(first), message, node.text.replace(".", ",")))


def warn_of_spellings(resolver: Resolver, ontology: Ontology) -> None:
    """Warn of likely typing errors. Declared names and the IRIs in notes are exempt."""
    spellings: defaultdict[tuple[type, str], list[tuple[Name, str]]] = defaultdict(list)
    for name, token in resolver.first_use.items():
        if not token.is_bare or isinstance(name, Iri) or name in resolver.vocabulary.names(name.iri):
            continue
        where = resolver.text.source(token)
        if token.word == "T" and isinstance(name, Etype) and Declaration(name) not in ontology:
            resolver.warn(per_file(where, "T is read as a name; for the top concept write ⊤ or Thing"))
        alike = spellings[type(name), token.word.casefold()]
        first, other = alike[0] if alike else (name, _known_in_other_case(name, resolver.vocabulary))
        if other and not (Declaration(name) in ontology and Declaration(first) in ontology):
            message = "{} and {} differ only in case, and are two names"
            resolver.warn(recurring(where, message, other, token.word, brief="{} and {}"))
        alike.append((name, token.word))


def _known_in_other_case(name: Name, vocabulary: Vocabulary) -> str | None:
    if vocabulary.is_empty:
        return None
    word = name.local
    for other in (word[:1].swapcase() + word[1:], word.lower(), word.capitalize(), word.upper()):
        if other != word and any(type(name)(iri) in vocabulary.names(iri) for iri in vocabulary.with_local(other)):
            return other
    return None
