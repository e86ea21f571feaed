"""Between the model and tagged terms, in both directions, as the table of constructs says."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, TypeAlias

from lode_rdf.errors import LodeError
from lode_rdf.formats.owl.constructs import ATOM, ATOMS, CONSTRUCTS, Construct, Implied, Many, Sort
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, OneOf, Or
from lode_rdf.logic.names import BOTTOM, TOP, Anonymous, Iri, Name, Value

Leaf: TypeAlias = Name | Anonymous | Value | int


@dataclass(slots=True)
class Term:
    """A tag with its arguments. When reading, only a list such as `Body` stays a term; the rest is built at once."""

    tag: str
    arguments: list[Any]


class MalformedError(LodeError):
    """What was read is not OWL. The reader adds where it stands."""


class InexpressibleError(LodeError):
    """A syntax cannot hold something. The reason names that sort of thing, in the plural."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"the OWL syntax cannot hold {reason}")
        self.reason = reason


_LEAVES = (Name, Anonymous, Value, int)
_EMPTY = {And(()): TOP, Or(()): BOTTOM, OneOf(()): BOTTOM}
_LISTS = {slot.tag for each in CONSTRUCTS for slot in each.slots if isinstance(slot, Many) and slot.tag}
_PAIRS = {"InverseObjectProperties", "SameIndividualAtom", "DifferentIndividualsAtom"}
_ATOM_TAGS = {each.tag for each in ATOMS}


def _index(constructs: Iterable[Construct], field: str) -> dict[Any, list[Construct]]:
    index = defaultdict(list)
    for construct in constructs:
        index[getattr(construct, field)].append(construct)
    return dict(index)


_BY_TAG = _index(CONSTRUCTS + ATOMS, "tag")
_BY_KIND = _index(CONSTRUCTS, "kind")
_ATOMS_BY_KIND = _index(ATOMS, "kind")


def build(tag: str, arguments: list[Any]) -> Any:
    """What a tag makes of its arguments, which are built already. An axiom comes as a `Told`."""
    if tag in _LISTS:
        return Term(tag, arguments)
    if tag not in _BY_TAG:
        close = get_close_matches(tag, _BY_TAG, n=1)
        raise MalformedError(f"OWL 2 has no construct {tag}" + (f"; did you mean {close[0]}?" if close else ""))
    said = 0
    while said < len(arguments) and type(arguments[said]) is s.Annotation:
        said += 1
    annotations, rest = tuple(arguments[:said]), arguments[said:]
    construct = _BY_TAG[tag][-1 if rest and type(rest[0]) is Term else 0]  # a chain shares its tag with a sub-property
    fields = _read_fields(construct, rest)
    if construct.kind is s.Annotation:
        fields.append(annotations)
    built = construct.kind(*fields)
    if isinstance(built, s.Statement) and tag not in _ATOM_TAGS:
        return s.Told(built, annotations)
    if annotations and construct.kind is not s.Annotation:
        raise MalformedError(f"{tag} cannot have annotations")
    return built


def _read_fields(construct: Construct, arguments: list[Any]) -> list[Any]:
    tag, fields, used = construct.tag, list[Any](), 0
    for slot in construct.slots:
        argument = arguments[used] if used < len(arguments) else None
        match slot:
            case Sort():
                fields.append(fitted(argument, slot, tag))
            case Implied(sort, usual):
                fields.append(usual if argument is None else fitted(argument, sort, tag))
            case Many(sort, least, None):
                members = arguments[used:] or [None] * least
                fields.append(tuple(fitted(member, sort, tag) for member in members))
                used = len(arguments)
            case Many(sort, least, str(listed)):
                if not isinstance(argument, Term) or argument.tag != listed:
                    raise MalformedError(f"{tag} needs {listed} here")
                fields.append(tuple(fitted(member, sort, listed) for member in argument.arguments or [None] * least))
            case s.Trait():
                fields.append(slot)
                continue
        used += 1
    if used < len(arguments) or (tag in _PAIRS and len(arguments) != 2):
        raise MalformedError(f"{tag} has the wrong number of arguments")
    return fields


def fitted(argument: Any, sort: Sort, tag: str) -> Any:
    """The argument as its place wants it: an IRI takes its kind from there."""
    if type(argument) is Iri and sort.bare:
        return sort.bare(argument.iri)
    if sort.fits(argument):
        return argument
    if argument is None:
        raise MalformedError(f"{tag} lacks {sort.description}")
    raise MalformedError(f"{tag} has something else where it needs {sort.description}")


def spell(part: Any, annotations: Sequence[s.Annotation] = (), *, as_atom: bool = False) -> Term | Leaf:
    """The tree of terms for a part of the model, or for a told statement with its annotations."""
    if isinstance(part, _LEAVES):
        return part
    if isinstance(part, s.Told):
        return spell(part.statement, part.annotations)
    if isinstance(part, str):
        return Iri(part)
    construct = construct_of(part, as_atom=as_atom)
    if type(part) is s.Annotation:
        annotations = part.annotations
    arguments: list[Any] = [spell(annotation) for annotation in annotations]
    for slot, name in zip(construct.slots, part.__match_args__, strict=False):
        field = getattr(part, name)
        match slot:
            case Sort():
                arguments.append(spell(field))
            case Implied(_, usual) if field != usual:
                arguments.append(spell(field))
            case Many() if not field and part in _EMPTY:
                return _EMPTY[part]
            case Many() if len(field) > 2 and construct.tag in _PAIRS:
                raise InexpressibleError("rules that compare more than two entities in one atom")
            case Many(sort, least, tag):
                members = [spell(member, as_atom=sort is ATOM) for member in padded(part, field, least)]
                arguments += [Term(tag, members)] if tag else members
    return Term(construct.tag, arguments)


def padded(part: object, members: tuple[Any, ...], least: int = 2) -> tuple[Any, ...]:
    """The members of a part, made up to the number that OWL's grammar asks for."""
    if len(members) >= least:
        return members
    if not members or isinstance(part, s.Pairwise):  # in which a repeated operand would change the meaning
        raise InexpressibleError("statements with too few operands")
    return members * least


def construct_of(part: Any, *, as_atom: bool = False) -> Construct:
    """The construct whose slots the fields of this part fit."""
    for construct in (_ATOMS_BY_KIND if as_atom else _BY_KIND).get(type(part), ()):
        for slot, name in zip(construct.slots, part.__match_args__, strict=False):
            if not _fits(slot, getattr(part, name)):
                break
        else:
            return construct
    if isinstance(part, s.Triple):
        raise InexpressibleError("RDF triples that map to nothing in OWL")
    raise InexpressibleError("statements that are outside OWL 2")


def _fits(slot: object, field: Any) -> bool:
    match slot:
        case Sort():
            return slot.fits(field)
        case Implied(sort):
            return sort.fits(field)
        case Many(sort):
            return all(map(sort.fits, field))
    return slot is field
