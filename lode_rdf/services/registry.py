"""The engines that a user can name. Each is imported only when it is made, so that `lode --help` stays quick."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, cast

from lode_rdf.errors import LodeError

if TYPE_CHECKING:
    from lode_rdf.engine.protocol import Engine
    from lode_rdf.logic.ontology import Ontology
    from lode_rdf.reasoner.reasoner import Reasoner
    from lode_rdf.services.engines import Engines

DEFAULT = "auto"
LARGE = 1000  # logical statements. With fewer, `auto` is HermiT.


@dataclass(frozen=True)
class Registration:
    title: str
    make: Callable[[Engines], Engine]
    is_reasoner: bool = True  # whether `check`, `classify`, `diff`, `compare` and `report` may use it
    warm_up: Callable[[], None] = lambda: None  # starts what is slow to start, while the files are read
    reference: str | None = None  # the engine that stands in for it in `compare`


def _on_java(name: str, engines: Engines) -> Engine:
    from lode_rdf.reasoner.reasoner import Reasoner

    return Reasoner(
        engines.ontology,
        engine=name,
        unique_names=engines.unique_names,
        vocabulary=engines.vocabulary,
        warn=engines.warn,
    )


def _start_java(name: str) -> None:
    from lode_rdf.reasoner.jvm.worker import warm_up

    warm_up(name)


def _automatic(engines: Engines) -> Engine:
    from lode_rdf.services.automatic import Automatic

    return Automatic(engines)


def _horn(engines: Engines) -> Engine:
    from lode_rdf.horn.engine import HornEngine

    return HornEngine(
        engines.ontology,
        lambda: cast("Reasoner", engines.made("hermit")),
        unique_names=engines.unique_names,
        vocabulary=engines.vocabulary,
        warn=engines.warn,
    )


def _konclude(engines: Engines) -> Engine:
    from lode_rdf.reasoner.konclude.engine import Konclude

    return Konclude(
        engines.ontology,
        lambda: cast("Reasoner", engines.made("hermit")),
        unique_names=engines.unique_names,
        vocabulary=engines.vocabulary,
        warn=engines.warn,
    )


def _expansion(engines: Engines) -> Engine:
    from lode_rdf.expansion import ExpansionEngine

    return ExpansionEngine(partial(engines.expansion, full=True), engines.warn)


ENGINES = {
    "auto": Registration("HermiT", _automatic, reference="hermit"),
    "horn": Registration("The Horn engine", _horn, reference="hermit"),
    "hermit": Registration("HermiT", partial(_on_java, "hermit"), warm_up=partial(_start_java, "hermit")),
    "pellet": Registration("Pellet", partial(_on_java, "pellet"), warm_up=partial(_start_java, "pellet")),
    "konclude": Registration("Konclude", _konclude, reference="hermit"),
    "expansion": Registration("Expansion", _expansion, is_reasoner=False),
}


def registration(name: str) -> Registration:
    if name not in ENGINES:
        raise LodeError(f"there is no engine {name}; use {', '.join(ENGINES)}")
    return ENGINES[name]


def chosen(name: str, ontology: Ontology) -> str:
    """The engine that a name comes to for these statements."""
    return "hermit" if name == DEFAULT and sum(ontology.sizes()) < LARGE else name


def reference_for(name: str) -> str:
    return registration(name).reference or name


def require_reasoner(name: str) -> None:
    if not registration(name).is_reasoner:
        reasoners = (name for name, each in ENGINES.items() if each.is_reasoner)
        raise LodeError(f"this needs a reasoner: {' or '.join(reasoners)}")
