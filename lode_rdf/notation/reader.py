"""Reads `.lode` text into an ontology."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from lode_rdf.errors import Warn, ignore
from lode_rdf.logic.declarations import counterpart
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Etype, Iri, Name
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.statements import Declaration, Instance, Relation, Remark, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.document_parser import DocumentParser
from lode_rdf.notation.kind_inference import Inference, finished
from lode_rdf.notation.lexer import Text, Token
from lode_rdf.notation.readings import Groups, Misfit
from lode_rdf.notation.resolver import Resolver, described
from lode_rdf.support.folding import per_file, recurring


def read(
    text: str,
    *,
    file: str | None = None,
    vocabulary: Vocabulary | None = None,
    nodes: Nodes | None = None,
    anonymous_after: int = 0,
    namespace: str = DEFAULT_NAMESPACE,
    warn: Warn,
) -> Ontology:
    """Bare names resolve to those of the vocabulary, and new ones go into the namespace."""
    written = Text(text, file)
    resolver = Resolver(written, vocabulary or Vocabulary(), warn, namespace, anonymous_after=anonymous_after)
    parser = DocumentParser(resolver)
    drafts = list(parser.drafts())
    groups = Groups()
    for told, first in drafts:
        if not _is_plain_fact(told.statement):
            with blamed_on(written, first):
                groups.statement(told.statement)
    inference = Inference(resolver, groups)
    inference.run()

    ontology = Ontology(nodes=nodes)
    for told, first in drafts:
        statement = told.statement
        if not _is_plain_fact(statement):
            with blamed_on(written, first):
                statement = finished(statement)
        ontology.add(statement, told.annotations, told.source)
    ontology.guessed = inference.guessed
    ontology.header = parser.header
    if any(name.iri.startswith(namespace) for name in resolver.first_use):
        ontology.header.prefixes.setdefault("", namespace)
    cast = {ref.meaning for group in groups for ref in (*group.concepts, *group.properties) if ref.cast}
    _warn_of_puns(resolver, cast)
    warn_of_spellings(resolver, ontology)
    return ontology


def read_header(text: str, file: str | None = None) -> Header:
    """The ontology's name and its imports, which are needed before the rest can be read."""
    lines = (line if "@" in line else "" for line in Text(text).content.split("\n"))
    parser = DocumentParser(Resolver(Text("\n".join(lines), file), Vocabulary(), ignore))
    parser.read_directives("@prefix", "@ontology", "@version", "@import")
    return parser.header


@contextmanager
def blamed_on(text: Text, token: Token) -> Iterator[None]:
    try:
        yield
    except Misfit as misfit:
        raise text.error(str(misfit), token) from None


def _is_plain_fact(draft: Statement) -> bool:
    match draft:
        case Instance(Name(), _) | Relation(Name(), _, _) | Remark():
            return True
    return False


def _warn_of_puns(resolver: Resolver, cast: set[object]) -> None:
    """Warn of a name with two kinds, unless a suffix such as `@dtype` shows that this is meant."""
    for name, token in resolver.first_use.items():
        rival = counterpart(name)
        if rival and rival in resolver.first_use and cast.isdisjoint((name, rival)):
            where = resolver.text.source(token)
            resolver.warn(recurring(where, f"{{}} is used both as {described(name)} and as {described(rival)}", name))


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
    word = name.local
    for other in (word[:1].swapcase() + word[1:], word.lower(), word.capitalize(), word.upper()):
        if other != word and any(type(name)(iri) in vocabulary.names(iri) for iri in vocabulary.with_local(other)):
            return other
    return None
