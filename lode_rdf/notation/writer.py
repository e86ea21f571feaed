"""Writes an ontology as a `.lode` file: sorted, grouped by subject, with the annotations last."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from lode_rdf.errors import InputError, Warn, ignore
from lode_rdf.logic import statements as s
from lode_rdf.logic.declarations import builtin_kind, declarable
from lode_rdf.logic.expression import Expression, parts
from lode_rdf.logic.names import (
    DEFAULT_NAMESPACE,
    UNIVERSAL,
    Anonymous,
    Attribute,
    Dtype,
    Entity,
    Etype,
    Inverse,
    Name,
    ObjectProperty,
    names_in,
    split_iri,
)
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.rules import rule_variables
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.naming import FileNaming, Naming, unique_label
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.reader import read
from lode_rdf.notation.symbols import CUSTOMARY_PREFIXES, DTYPE_WORDS, KNOWN_PREFIXES

_EXERCISE_SIZE = 1000  # statements
_SECTIONS = ["Dtypes", "Properties", "Etypes", "General axioms", "Rules", "Entities", "Annotations", "Other triples"]
_SECTION_OF: dict[type, str] = {
    Dtype: "Dtypes",
    ObjectProperty: "Properties",
    Attribute: "Properties",
    Etype: "Etypes",
    Entity: "Entities",
    Anonymous: "Entities",
}
_ORDER = [s.Declaration, s.Link, s.Domain, s.Range, s.Equivalence, s.Inclusion, s.Instance, s.Relation]
# The statements that show whether a property in them leads to entities or values. For any other, it gets declared.
_OF_CONCEPTS = (s.Inclusion, s.Equivalence, s.Disjointness, s.DisjointUnion, s.Link, s.Range)
_SHOW_ATTRIBUTES = (*_OF_CONCEPTS, s.Instance, s.Relation, s.NegativeRelation)
_OF_ROLES = (s.Chain, s.InverseProperties, s.DisjointProperties, s.Characteristic, s.Domain, s.Rule)
_SHOWING: dict[type, tuple[type, ...]] = {Attribute: _SHOW_ATTRIBUTES, ObjectProperty: _SHOW_ATTRIBUTES + _OF_ROLES}


def write(
    ontology: Ontology,
    *,
    style: str = "unicode",
    labels: bool | str = False,
    vocabulary: Vocabulary | None = None,
    warn: Warn = ignore,
) -> str:
    """Unicode and ASCII hold everything. LaTeX is for typesetting, and holds the logical statements only."""
    vocabulary = vocabulary or Vocabulary([ontology])
    if style == "latex":
        has_notes = any(not isinstance(remark, s.Declaration) for remark in ontology.remarks())
        if has_notes or ontology.annotations or ontology.header.annotations or ontology.header.imports:
            warn("LaTeX holds only the logical statements; annotations and imports were left out")
        printer = Printer(style, Naming.of(vocabulary, labels))
        logical = (s.Told(statement) for statement in ontology.logical())
        return _joined(_sections(logical, printer, "% {}", "${}$ \\\\"))

    schema_names = ontology.schema_names()
    names = [*schema_names, *ontology.entities()]
    prefixes = _prefixes(ontology.header, names)
    aliases = {name.iri: label for name in names if labels and (label := unique_label(name.iri, vocabulary, labels))}
    aliases = {iri: label for iri, label in aliases.items() if label != split_iri(iri)[1]}
    # A name that may not be declared shows its kind wherever it is used.
    unclear, safe = _unclear(ontology, schema_names), set(declarable(ontology, schema_names))
    cast = punned(schema_names) | {name.iri for name in unclear if name not in safe}
    defined = (each.dtype for each in ontology.compound if isinstance(each, s.DtypeDefinition))
    cast |= {dtype.iri for dtype in defined if dtype.is_builtin}  # else the other side would be the one defined
    told = [*ontology.told(), *(s.Told(s.Declaration(name)) for name in unclear if name.iri not in cast)]

    def written(*, bare_numerals: bool) -> str:
        naming = FileNaming(prefixes, aliases, names, cast, ascii_only=style == "ascii", bare_numerals=bare_numerals)
        printer = Printer(style, naming)
        header = _header(ontology.header, prefixes, printer)
        alias_lines = sorted(f"@name {naming.word(label)} {naming.qualified(iri)}" for iri, label in aliases.items())
        return _joined([*header, *_sections(told, printer, "# {}", "{}"), alias_lines])

    # An exercise keeps its `P(1)`, if that reads back. In quotes, a numeral is an entity's name whatever is around it.
    is_small = len(told) <= _EXERCISE_SIZE and not ontology.header.imports
    has_numerals = is_small and any(isinstance(name, Entity) and name.local.isdecimal() for name in names)
    if has_numerals and _reads_back(text := written(bare_numerals=True), told):
        return text
    return written(bare_numerals=False)


def header_iris(header: Header) -> list[tuple[str, str]]:
    """The ontology's name, version and imports, each after its directive."""
    named = [("@ontology", header.iri), ("@version", header.version), *(("@import", iri) for iri in header.imports)]
    return [(word, iri) for word, iri in named if iri is not None]


def _reads_back(text: str, told: list[s.Told]) -> bool:
    try:
        return {each.statement for each in read(text, warn=ignore).told()} == {each.statement for each in told}
    except InputError:
        return False


def _joined(blocks: list[list[str]]) -> str:
    return "\n".join("".join(f"{line}\n" for line in block) for block in blocks if block)


def _header(header: Header, prefixes: dict[str, str], printer: Printer) -> list[list[str]]:
    naming = printer.naming
    prefix_lines = [
        f"@prefix {prefix and naming.prefix(prefix)}: {naming.bracketed(iri)}"
        for prefix, iri in sorted(prefixes.items())
        if (prefix, iri) != ("", DEFAULT_NAMESPACE)
    ]
    about = sorted(f"@about {printer(annotation)}" for annotation in header.annotations)
    return [prefix_lines, [f"{word} {naming.bracketed(iri)}" for word, iri in header_iris(header)] + about]


def _sections(told: Iterable[s.Told], printer: Printer, heading: str, line: str) -> list[list[str]]:
    sections: dict[str, defaultdict[str, set[tuple[int, str]]]] = {title: defaultdict(set) for title in _SECTIONS}
    for each in told:
        title, subject = _place(each.statement)
        rank = _ORDER.index(type(each.statement)) if type(each.statement) in _ORDER else len(_ORDER)
        text = printer(each.statement) + printer.annotations(each.annotations)
        sections[title][printer(subject) if subject else ""].add((rank, text))
    blocks = []
    for title, groups in sections.items():
        blocks.append([heading.format(title)] if groups else [])
        for subject_text in sorted(groups, key=_dictionary_order):
            blocks.append([line.format(text) for _, text in sorted(groups[subject_text])])
    return blocks


def _place(statement: s.Statement) -> tuple[str, Expression | None]:
    """The section of a statement, and what it is about."""
    subject: Expression | None
    match statement:
        case s.Rule():
            return "Rules", None
        case s.Triple(subject, _, _):
            return "Other triples", subject
        case s.Note(_, subject, _):
            return "Annotations", subject
        case (
            s.Instance(_, subject) | s.Relation(_, subject, _) | s.NegativeRelation(_, subject, _) | s.Chain(_, subject)
        ):
            pass
        case _:
            subject = next(parts(statement), None)
    if isinstance(subject, Inverse):
        subject = subject.property
    if (title := _SECTION_OF.get(type(subject))) is None:
        return ("Annotations", subject) if isinstance(statement, s.Remark) else ("General axioms", None)
    return title, subject


def _dictionary_order(text: str) -> tuple[str, str]:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), text.strip("'").casefold()), text


def _prefixes(header: Header, names: list[Name]) -> dict[str, str]:
    """The file's own prefixes, a default one, and one for each other namespace that its names use."""
    used = Counter(split_iri(name.iri)[0] for name in names if not name.is_builtin)
    own = [DEFAULT_NAMESPACE, *(f"{header.iri}{end}" for end in ("#", "/", "") if header.iri)]
    most_used = sorted(used.keys() - CUSTOMARY_PREFIXES.keys(), key=lambda namespace: (-used[namespace], namespace))
    default = next((each for each in (*own, *most_used) if each and each in used), DEFAULT_NAMESPACE)
    prefixes = {"": default} | header.prefixes
    for namespace in sorted(used.keys() - {*prefixes.values(), *KNOWN_PREFIXES.values()}):
        hint = CUSTOMARY_PREFIXES.get(namespace) or re.sub(r"\.(owl|rdf|ttl)\W*$", "", namespace.lower())
        words = re.findall("[a-z][a-z0-9]*", hint)
        if namespace.endswith(("#", "/")) and words and words[-1] not in prefixes | KNOWN_PREFIXES:
            prefixes[words[-1]] = namespace
    return prefixes


def punned(names: list[Name]) -> set[str]:
    """The IRIs that are several kinds of thing in places that look alike."""
    kinds: defaultdict[str, set[type[Name] | None]] = defaultdict(set)
    for name in names:
        if isinstance(name, Etype | Dtype | ObjectProperty | Attribute):
            kinds[name.iri] |= {type(name), builtin_kind(name.iri) or type(name)}
    return {iri for iri, found in kinds.items() if len(found) > 1}


def _unclear(ontology: Ontology, names: list[Name]) -> list[Name]:
    """The undeclared names whose kind a reader could not infer."""
    uses = [(name, each) for each in ontology.compound if not isinstance(each, s.Remark) for name in names_in(each)]
    mentioned = {name for name, _ in uses}
    evident = {name for name, statement in uses if isinstance(statement, _SHOWING.get(type(name), ()))}
    # With no other clue, a key's property is read as an attribute.
    evident -= {name for name, statement in uses if isinstance(statement, s.Key) and isinstance(name, ObjectProperty)}
    stored = {name for table in (ontology.facts.links, ontology.facts.members) for name, rows in table.items() if rows}

    beside_values = {name for rule in ontology.compound if isinstance(rule, s.Rule) for name in _beside_values(rule)}

    def is_unclear(name: Name) -> bool:
        if name in beside_values:
            return True
        if isinstance(name, Etype):
            return split_iri(name.iri)[1] in DTYPE_WORDS
        return isinstance(name, Dtype) or (isinstance(name, ObjectProperty | Attribute) and name not in evident)

    open_names = (name for name in names if name == UNIVERSAL or not builtin_kind(name.iri))  # U may be any name
    candidates = (name for name in open_names if name in mentioned and name not in stored)
    return [name for name in candidates if is_unclear(name) and s.Declaration(name) not in ontology]


def _beside_values(rule: s.Rule) -> Iterator[Name]:
    """The names that a rule applies to a variable for values, and which a reader would take to be about values."""
    for_values: set[Expression] = {variable for variable, is_value in rule_variables(rule).items() if is_value}
    for atom in (*rule.body, *rule.head):
        match atom:
            case s.Instance(head, node) | s.Relation(head, _, node) if node in for_values:
                yield from names_in(head)
