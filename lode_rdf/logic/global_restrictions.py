"""The limits of OWL 2 DL, past which no reasoner is sure to end, checked here so as to be said in the user's terms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lode_rdf.errors import LodeError, Source
from lode_rdf.logic.concepts import Cardinality, HasSelf
from lode_rdf.logic.core import CoreForm, Lowered, Provenance
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import UNIVERSAL_ATTRIBUTE, named
from lode_rdf.logic.rbox import RBox
from lode_rdf.logic.statements import DisjointProperties, Statement


@dataclass(frozen=True)
class GlobalRestrictions:
    rbox: RBox
    sources: Mapping[Statement, Source]

    def check_told(self, core: Iterable[Lowered]) -> None:
        for chain, told, step, through in self.rbox.irregularities():
            implied = named(chain.sup)
            cycle = f"and {named(step)} depends on {implied} through {self._cited(through)}"
            raise LodeError(
                f"outside OWL 2 DL: the chain {self._cited(told)} is not regular: it makes {implied} "
                f"depend on {step}, {cycle if through else 'which may only be its first or its last step'}"
            )
        for form, told in core:
            if breach := self._breach(form):
                raise LodeError(f"outside OWL 2 DL: {self._cited(told)} {breach}")

    def check_asked(self, forms: Iterable[CoreForm], question: object) -> None:
        for breach in filter(None, map(self._breach, forms)):
            raise LodeError(f"outside OWL 2 DL: {question} {breach}")

    def _breach(self, form: CoreForm) -> str | None:
        inside = list(walk(form))
        counted = [part.property for part in inside if isinstance(part, Cardinality | HasSelf)]
        for prop in form.operands if isinstance(form, DisjointProperties) else counted:
            if not self.rbox.is_simple(prop):
                causes = self._cited(self.rbox.why_not_simple(prop))
                return (
                    f"needs a simple property, one that no chain of links implies, and {named(prop)} is not simple "
                    + (f"because of {causes}" if causes else "as it links everything")
                )
        if UNIVERSAL_ATTRIBUTE in inside:
            return f"uses {UNIVERSAL_ATTRIBUTE}, which may only stand above another attribute"
        return None

    def _cited(self, told: Provenance) -> str:
        return " and ".join(f"{each} ({self.sources[each]})" if each in self.sources else str(each) for each in told)
