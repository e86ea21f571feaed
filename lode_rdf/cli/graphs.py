"""Commands about files and entity graphs: convert, validate, schema."""

from functools import partial
from typing import Annotated

from typer import Option

from lode_rdf.cli import backends
from lode_rdf.cli.options import Backend, Complete, Files, Output
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.logic.expression import shown_by
from lode_rdf.views import records, validations


def convert(
    session: Session,
    files: Files,
    *,
    output: Output,
    merge_imports: Annotated[bool, Option("--merge-imports", help="Write the imported statements too.")] = False,
) -> Status:
    """Write the files as one, in any format. With no -o, print it.

    Examples:
      lode convert family.lode -o family.owl
      lode convert family.ttl --to ascii
    """
    kb = session.load(files)
    session.write(kb.merge_imports() if merge_imports else kb, output, is_revision=True)
    return Status.FINE


def validate(
    session: Session,
    files: Files,
    *,
    complete: Complete = False,
    shapes: Annotated[list[str] | None, Option(metavar="EXTRA.ttl", help="Also run these SHACL shapes.")] = None,
    rules: Annotated[
        list[str] | None, Option(metavar="RULE,...", help="Check only these rules; user-shape is your own shapes.")
    ] = None,
    skip: Annotated[list[str] | None, Option(metavar="RULE,...", help="Leave these rules out.")] = None,
    every: Annotated[bool, Option("--all", help="List every violation, not three of each cause.")] = False,
    write_shapes: Annotated[str | None, Option(metavar="OUT.ttl", help="Write the shapes, as Turtle.")] = None,
    write_report: Annotated[str | None, Option(metavar="OUT.ttl", help="Write a sh:ValidationReport.")] = None,
    backend: Backend,
) -> Status:
    """Check that the entity graph is well-formed and fits the ETG.

    Examples:
      lode validate family.lode
      lode validate family.lode --skip no-etype,many-etypes
      lode validate family.lode --complete --write-shapes shapes.ttl
    """
    from lode_rdf.shapes import shapes_turtle
    from lode_rdf.shapes.report import report_turtle
    from lode_rdf.shapes.selection import selection

    selection(rules, skip, complete=complete, has_shapes=bool(shapes))  # a wrong name fails before a long load
    if backend.name:
        backends.refuse(backend, shapes=shapes, write_shapes=write_shapes)
        examples = None if every or session.as_json or write_report else 3
        with backends.connected(session, files, backend) as stored, shown_by(session.look.show):
            validation = stored.validate(complete=complete, rules=rules, skip=skip, examples=examples)
        session.check_outputs(write_report)
    else:
        backends.suggest(() if shapes or write_shapes else files)
        kb = session.load(files)
        for file in shapes or ():
            session.inputs.add(file, is_given=False)
        with shown_by(session.look.show):
            validation = kb.validate(complete=complete, shapes=shapes or (), rules=rules, skip=skip)
        session.check_outputs(write_shapes, write_report)  # only now are the shapes and their imports known
        if write_shapes is not None:
            session.put(shapes_turtle(kb.closure, kb.origin, complete=validation.complete), write_shapes)
    if write_report is not None:
        session.put(report_turtle(validation), write_report)
    session.present(validation, partial(validations.validation, examples=None if every else 3), records.validation)
    return Status.of(validation.conforms)


def schema(session: Session, files: Files, output: Output, backend: Backend) -> Status:
    """Derive the ETG that the entity graph actually uses.

    Example:
      lode schema paolo.lode
    """
    if backend.name:
        with backends.connected(session, files, backend) as stored:
            session.deliver(stored.schema(), output)
    else:
        backends.suggest(files)
        session.deliver(session.load(files).schema(), output)
    return Status.FINE
