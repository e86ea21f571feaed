"""Commands that look into a knowledge base and make another from it: show, edit, infer, extract."""

import os
import re
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any

from typer import Argument, Option

from lode_rdf.cli import streams
from lode_rdf.cli.help import HelpfulCommand
from lode_rdf.cli.options import Files, Output, Reasoning
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.formats.registry import suggested_by
from lode_rdf.views import descriptions

_SHOW_SECONDS = 30
_EDITS = ("tell", "retract", "rename", "delete")


def show(
    session: Session,
    words: Annotated[
        list[str], Argument(metavar="FILE... [NAME]", help="Files in any format, then a name, a label or a concept.")
    ],
    *,
    told: Annotated[bool, Option("--told", help="Show only what is told, and start no reasoner.")] = False,
    how: Reasoning,
) -> Status:
    """Show what is said about a name, or list the names.

    Its annotations, the statements that mention it, and what the reasoner puts above and below it.
    The reasoner gets 30 seconds a call unless --timeout says otherwise. The list of names needs none.

    Examples:
      lode show family.lode
      lode show family.lode Mother
      lode show family.lode "∃hasChild.Person"
    """
    if len(words) == 1 or _is_file(words[-1]):
        language = session.reading.language
        view, record = descriptions.names, descriptions.names_record
        session.present(session.load(words), partial(view, language=language), partial(record, language=language))
        return Status.FINE
    kb = session.load_to_reason(words[:-1], replace(how, timeout=how.timeout or _SHOW_SECONDS), needs_java=not told)
    found = kb.describe(streams.decoded(words[-1]), told=told, engine=how.engine)
    session.present(found, descriptions.description, descriptions.description_record)
    return Status.FINE


@dataclass(frozen=True)
class Edits:
    tell: Annotated[list[str] | None, Option(metavar="STATEMENT", help="Add this.")] = None
    retract: Annotated[list[str] | None, Option(metavar="STATEMENT", help="Take this back.")] = None
    rename: Annotated[list[str] | None, Option(metavar="OLD NEW", help="Rename everywhere.")] = None
    delete: Annotated[list[str] | None, Option(metavar="NAME", help="Remove all that mentions it.")] = None
    order: Annotated[list[str] | None, Option(hidden=True)] = None  # the flags as they came, set by `EditCommand`


class EditCommand(HelpfulCommand):
    """Typer keeps no order between options, and has no repeated option with two values."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        next(each for each in self.params if each.name == "rename").nargs = 2
        *_, order = self.make_parser(ctx).parse_args([*args])
        rest = super().parse_args(ctx, args)
        ctx.params["order"] = [each.name for each in order if each.name in _EDITS]
        return rest


def edit(
    session: Session,
    file: Annotated[str, Argument(metavar="FILE", help="A file in any format; - is standard input.")],
    edits: Edits,
    output: Output,
) -> Status:
    """Tell, retract, rename and delete. With no -o, print the result.

    Each option may be repeated, and they apply in the order given. If one fails, nothing is written.
    A .lode file keeps its comments and the order of its lines.

    Examples:
      lode edit family.lode --rename Woman Lady --tell "Lady(Eva)" -o family.lode
      lode edit mother.lode --retract "Mother(Anna)" --delete Male
    """
    if not edits.order:
        raise LodeError("say what to change, with --tell, --retract, --rename or --delete")
    kb = session.load([file])
    values = {word: iter(getattr(edits, word) or ()) for word in _EDITS}
    for word in edits.order:
        arguments = next(values[word])
        getattr(kb, word)(*map(streams.decoded, [arguments] if isinstance(arguments, str) else arguments))
    session.deliver(kb, output, is_revision=True, as_written=True)
    return Status.FINE


def infer(session: Session, files: Files, output: Output, how: Reasoning) -> Status:
    """Add what follows, marked as inferred. With no -o, print it.

    That is the direct subsumptions, each entity's most specific etypes, the links and the synonyms.

    Example:
      lode infer family.lode -o inferred.ttl
    """
    result = session.load_to_reason(files, how).infer(engine=how.engine)
    session.deliver(result, output, is_revision=True, as_written=len(files) == 1)
    return Status.FINE


def extract(
    session: Session,
    files: Files,
    *,
    names: Annotated[list[str] | None, Option("--name", metavar="NAME...", help="The names to keep.")] = None,
    names_from: Annotated[str | None, Option(metavar="FILE", help="Read more names from here, one a line.")] = None,
    method: Annotated[
        str, Option(metavar="WORD", help="bottom keeps all above the names, top all below, star what lies between.")
    ] = "bottom",
    no_assertions: Annotated[bool, Option("--no-assertions", help="Take the module of the axioms alone.")] = False,
    output: Output,
) -> Status:
    """Cut out a module that says all that the files say of some names.

    Examples:
      lode extract vehicles.lode --name Car -o cars.ttl
      lode extract family.lode --name Mother Father --no-assertions
    """
    further = [word for word in files[1:] if names and not _is_file(word)]  # what follows the first name
    wanted = [*map(streams.decoded, [*(names or ()), *further]), *_listed(session, names_from)]
    if not wanted:
        raise LodeError("say which names to keep, with --name or --names-from")
    kb = session.load([word for word in files if word not in further])
    session.deliver(kb.extract(*wanted, method=method, assertions=not no_assertions), output)
    return Status.FINE


def _is_file(word: str) -> bool:
    """Or is meant as one, so that a slip in its name is reported as a missing file."""
    is_like_file = suggested_by(word) is not None and not re.search(r"[\s<∃∀≥≤=]|://", word)
    return word == streams.STANDARD or is_like_file or ("." in word and os.path.isfile(word))  # noqa: PTH113


def _listed(session: Session, file: str | None) -> list[str]:
    from lode_rdf.formats.decoding import read_text

    if file is None:
        return []
    session.inputs.add(file, is_given=False)
    lines = (re.sub(r"(^|\s)#.*", "", line).strip() for line in read_text(file, streams.warn).splitlines())
    return [*filter(None, lines)]
