"""The calculus: ELK's rules for EL (Kazakov, Krötzsch and Simančík, 2014) and Kazakov's for Horn-SHIQ (2009).

M and N are conjunctions of atoms, and R and S conjunctions of roles. What stands after "if" is an axiom.

    R0    M ⊓ A ⊑ A                   R⊤    M ⊑ ⊤
    R⊑    M ⊑ A                       ⟹  M ⊑ B                if A ⊑ B
    R⊓    M ⊑ A,  M ⊑ B               ⟹  M ⊑ C                if A ⊓ B ⊑ C
    R∃    M ⊑ A                       ⟹  M ⊑ ∃r.B             if A ⊑ ∃r.B
    R⊥    M ⊑ ∃R.N,  N ⊑ ⊥            ⟹  M ⊑ ⊥
    R3    M ⊑ ∃R.N,  M ⊑ A            ⟹  M ⊑ ∃R.(N ⊓ B)       if A ⊑ ∀r.B and R ⊑ r
    R4    M ⊑ ∃R.N,  N ⊑ A            ⟹  M ⊑ B                if A ⊑ ∀r.B and R ⊑ r⁻
    R5    M ⊑ ∃R.N,  M ⊑ ∃S.N',  M ⊑ A,  N ⊑ B,  N' ⊑ B
                                      ⟹  M ⊑ ∃(R ⊓ S).(N ⊓ N')    if A ⊑ ≤1 r.B, R ⊑ r and S ⊑ r
    R6    M ⊑ ∃R.N,  N ⊑ ∃S.N',  N ⊑ A,  M ⊑ B,  N' ⊑ B
                                      ⟹  M ⊑ N' ⊓ ∃(R ⊓ S⁻).N     if A ⊑ ≤1 r.B, R ⊑ r⁻ and S ⊑ r

R4 is also ELK's rule for `∃r.A ⊑ B`. A context holds what is derived of one M, and all links to that M share it.
Nothing flows into a context from its predecessors, so once no rule applies it is final. Whatever is below a final
context then inherits its conclusions in one step, which is where the speed comes from.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from lode_rdf.horn.axioms import NOTHING, THING, Atom, Axioms, Limit
from lode_rdf.horn.contexts import Context, Draft, Link
from lode_rdf.horn.labels import Label, Labels, image
from lode_rdf.logic.core import Provenance
from lode_rdf.logic.graphs import postorder
from lode_rdf.support.deadline import Deadline

_STEPS_BETWEEN_CHECKS = 512


class Saturation:
    """It works out only the contexts that are asked for, and those that they lead to. An interrupted one is spoilt."""

    def __init__(self, axioms: Axioms, deadline: Deadline) -> None:
        self.axioms, self.labels, self._deadline = axioms, Labels(axioms), deadline
        self._contexts: dict[tuple[Atom, ...], Context] = {}
        self._final: dict[Atom, Context] = {}  # of single atoms
        self._drafts: list[Draft] = []
        self._to_close: list[Draft] = []
        self._to_refine: dict[Draft, None] = {}
        self._steps = 0

    def of_atoms(self, atoms: Collection[Atom]) -> list[Context]:
        """The final context of each. Those of told subsumers and fillers are made first, to be inherited."""
        told, existentials = self.axioms.told, self.axioms.existentials

        def needed(atom: Atom) -> Iterable[Atom]:
            if atom in self._final:
                return ()
            return [*told[atom], *(filler for _, filler in existentials[atom])] if atom in existentials else told[atom]

        for atom in postorder([THING, *atoms], needed):
            self._context((atom,))
            self._saturate()
        return [self._final[atom] for atom in atoms]

    def extended(self, context: Context, atoms: Iterable[Atom]) -> Context:
        """The final context of a final one's core and some more atoms."""
        extended = self._narrowed(context, atoms)
        self._saturate()
        return extended

    def gaps(self) -> list[Provenance]:
        """The statements that left any context incomplete."""
        met = set[Atom]().union(*(self.axioms.gaps.keys() & each.subsumers for each in self._contexts.values()))
        return [self.axioms.gaps[atom] for atom in sorted(met)]

    def _saturate(self) -> None:
        """A link is refined only when all contexts are closed, so that few are made that are soon replaced."""
        while self._to_close or self._to_refine:
            self._steps += 1
            if self._steps % _STEPS_BETWEEN_CHECKS == 1:
                self._deadline.check()
            if self._to_close:
                self._close(self._to_close.pop())
            else:
                self._refine(self._to_refine.popitem()[0])
        for draft in self._drafts:
            (context := draft.context).finish()
            if len(context.core) == 1:
                self._final[context.core[0]] = context
        self._drafts.clear()

    # The rules within a context

    def _close(self, draft: Draft) -> None:
        """R⊑, R⊓ and R∃ for all that is to do, then R4 and R⊥ for the predecessors."""
        told, conjunctions, existentials = self.axioms.told, self.axioms.conjunctions, self.axioms.existentials
        subsumers, todo, final = draft.subsumers, draft.todo, self._final
        new: list[Atom] = []
        while todo:
            if (atom := todo.pop()) in subsumers or NOTHING in subsumers:
                continue
            if atom in final:
                new += self._inherit(draft, final[atom])
                continue
            subsumers.add(atom)
            new.append(atom)
            todo += told[atom]  # R⊑
            if atom in conjunctions:  # R⊓
                for other in conjunctions[atom].keys() & subsumers:
                    todo += conjunctions[atom][other]
            if atom in existentials:  # R∃
                for role, filler in existentials[atom]:
                    label, target = self.labels[role], final.get(filler) or self._context((filler,))
                    self._link(draft, label, self._narrowed(target, label.range) if label.range else target)
        if new and (draft.predecessors or draft.links):
            for label, predecessors in draft.predecessors.items():
                if said := image(label.backward, new):  # R4 and R⊥
                    for predecessor in predecessors:
                        self._derive(predecessor, said)
            self._review(draft)

    def _inherit(self, draft: Draft, above: Context) -> set[Atom]:
        """All that holds of a final context, and R⊓ between that and the rest. It gives the new atoms."""
        conjunctions, subsumers = self.axioms.conjunctions, draft.subsumers
        new = set(above.subsumers)
        own = subsumers - new
        new -= subsumers
        fewer, more = (own, new) if len(own) < len(new) else (new, own)
        for atom in fewer:
            if atom in conjunctions:
                for other in conjunctions[atom].keys() & more:
                    draft.todo += conjunctions[atom][other]
        subsumers |= new
        if above.links:
            draft.links.update(above.links)
        return new

    def _link(self, source: Draft, label: Label, target: Context) -> None:
        """M ⊑ ∃R.N, with R4 and R⊥ for what is known of N so far."""
        if not label.is_plain:
            source.links.add((label, target))
            self._to_refine[source] = None
        if target.draft:
            target.draft.predecessors.setdefault(label, {})[source] = None
        self._derive(source, target.said_of_source(label))

    # The rules that change a link. The link that they give implies those that it comes from, and replaces them.

    def _refine(self, draft: Draft) -> None:
        if NOTHING not in draft.subsumers and (self._push(draft) or self._merge(draft) or self._merge_back(draft)):
            self._review(draft)

    def _push(self, draft: Draft) -> bool:
        """R3"""
        pushed: dict[Label, set[Atom]] = {}
        has_changed = False
        for link in [link for link in draft.links if link[0].forward]:
            label, target = link
            if label not in pushed:
                pushed[label] = image(label.forward, draft.subsumers)
            if pushed[label] and (narrowed := self._narrowed(target, pushed[label])) is not target:
                self._replace(draft, [link], label, narrowed)
                has_changed = True
        return has_changed

    def _merge(self, draft: Draft) -> bool:
        """R5"""
        counted: defaultdict[Limit, list[Link]] = defaultdict(list)
        for link in draft.links:
            for limit in link[0].limits:
                if limit.premise in draft.subsumers and _holds(limit.filler, link[1]):
                    counted[limit].append(link)
        has_changed = False
        for links in counted.values():
            if len(links) > 1 and draft.links.issuperset(links):
                label, target = max(links, key=lambda link: len(link[1].subsumers))
                for other, _ in links:
                    label &= other
                merged = self._narrowed(target, [atom for _, each in links for atom in each.core])
                for _, each in links:
                    self._hand_down(each, merged)
                self._replace(draft, links, label, merged)
                has_changed = True
        return has_changed

    def _merge_back(self, draft: Draft) -> bool:
        """R6"""
        has_changed = False
        for link in [link for link in draft.links if link[0].inverse.limits]:
            label, target = link
            for back, itself in links_back(draft.subsumers, label, target):
                self._derive(draft, itself.subsumers)
                label &= back.inverse
            if label is not link[0]:
                self._replace(draft, [link], label, target)
                has_changed = True
        return has_changed

    # Bookkeeping

    def _context(self, core: tuple[Atom, ...]) -> Context:
        if (context := self._contexts.get(core)) is None:
            context = self._contexts[core] = Context(core)
            assert context.draft
            self._drafts.append(context.draft)
            self._to_close.append(context.draft)
        return context

    def _narrowed(self, context: Context, atoms: Iterable[Atom]) -> Context:
        """N ⊓ B. A B that is known of N stays out of the core, so that more links share a context."""
        if not (missing := set(atoms).difference(context.subsumers, context.core)):
            return context
        narrowed = self._context(tuple(sorted(missing.union(context.core))))
        self._hand_down(context, narrowed)
        return narrowed

    def _hand_down(self, context: Context, narrowed: Context) -> None:
        """What stayed out of a core must not wait to be derived anew: that may take the very link that needs it."""
        if narrowed.draft:
            self._derive(narrowed.draft, [*context.subsumers, *(context.draft.todo if context.draft else ())])

    def _derive(self, draft: Draft, atoms: Collection[Atom]) -> None:
        if not draft.subsumers.issuperset(atoms):
            if not draft.todo:
                self._to_close.append(draft)
            draft.todo += atoms

    def _replace(self, draft: Draft, links: list[Link], label: Label, target: Context) -> None:
        draft.links.difference_update(links)
        self._link(draft, label, self._narrowed(target, label.range))

    def _review(self, draft: Draft) -> None:
        """A context has changed, so R3, R5 and R6 may apply to it, and R5 and R6 to its predecessors."""
        if draft.links:
            self._to_refine[draft] = None
        for label, predecessors in draft.predecessors.items():
            if label.limits or label.inverse.limits:
                self._to_refine.update(predecessors)
            if label.has_qualified_limit:  # it may be the N' of R6
                for predecessor in predecessors:
                    for earlier in predecessor.predecessors.values():
                        self._to_refine.update(earlier)


def links_back(source: Collection[Atom], label: Label, target: Context) -> Iterator[Link]:
    """The premises of R6: the links of a target that can only lead back to its source."""
    for limit in label.inverse.limits:
        if limit.filler in source and _holds(limit.premise, target):
            yield from (link for link in target.links if limit.role in link[0].roles and _holds(limit.filler, link[1]))


def _holds(atom: Atom, context: Context) -> bool:
    return atom == THING or atom in context.subsumers
