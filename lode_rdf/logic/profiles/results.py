"""Which profiles an ontology is in, and what keeps it from the others."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from lode_rdf.errors import LodeError, Source
from lode_rdf.logic.core import Provenance
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import Name
from lode_rdf.logic.statements import Statement
from lode_rdf.support.showable import Showable
from lode_rdf.support.wording import counted


class OwlProfile(StrEnum):
    DL = "DL"
    EL = "EL"
    QL = "QL"
    RL = "RL"

    @classmethod
    def named(cls, word: str) -> "OwlProfile":
        if (letters := str(word).upper()) not in cls.__members__:
            raise LodeError(f"there is no profile {word}; use {', '.join(cls)}")
        return cls(letters)


class Fault(NamedTuple):
    """A sentence with a `{}` for each part, so that it is spelled only when it is shown."""

    sentence: str
    parts: tuple[Expression, ...] = ()
    because: Provenance = ()  # other statements that have a share in it


@dataclass(frozen=True)
class Breach:
    """What is outside a profile: one statement, all the ETG links of a property, or with no statement the header."""

    statements: Provenance
    faults: tuple[Fault, ...]
    sources: Mapping[Statement, Source]

    @property
    def source(self) -> Source | None:
        return next(filter(None, map(self.sources.get, self.statements)), None)

    @property
    def reason(self) -> str:
        return "; ".join(dict.fromkeys(fault.sentence.format(*fault.parts) for fault in self.faults))

    @property
    def because(self) -> Provenance:
        others = (each for fault in self.faults for each in fault.because if each not in self.statements)
        return tuple(dict.fromkeys(others))

    def __str__(self) -> str:
        place = f" ({Source(self.source.file, self.source.line)})" if self.source else ""
        return f"{'; '.join(map(str, self.statements)) or 'The header'}{place}: {self.reason}"


@dataclass(frozen=True, repr=False)
class OwlProfiles(Showable):
    """`"EL" in profiles` says whether the ontology is in OWL 2 EL."""

    breaches: Mapping[OwlProfile, tuple[Breach, ...]]  # those of DL are breaches of every profile
    undeclared: tuple[Name, ...]  # no breach, since saving as OWL declares them

    @property
    def within(self) -> list[str]:
        return [profile.value for profile, breaches in self.breaches.items() if not breaches]

    def outside(self, profile: str) -> list[Breach]:
        return [*self.breaches[OwlProfile.named(profile)]]

    def __contains__(self, profile: str) -> bool:
        return not self.outside(profile)

    def __str__(self) -> str:
        return "\n".join(
            f"OWL 2 {profile}: " + (f"no, {counted(len(breaches), 'statement')} outside" if breaches else "yes")
            for profile, breaches in self.breaches.items()
        )

    def __repr__(self) -> str:
        return f"<OwlProfiles: in {', '.join(self.within) or 'none'}>"
