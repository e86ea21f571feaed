"""Revises guessed kinds: `r ⊑ s` alone is read as being about etypes, until `r(a, b)` is told."""

from contextlib import suppress

from lode_rdf.errors import ignore
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.names import BOTTOM, TOP, Attribute, Concept, Dtype, Etype, Name, ObjectProperty, names_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.concept_parser import Ref
from lode_rdf.notation.kind_inference import Inference, finished
from lode_rdf.notation.lexer import NAME, Text, Token
from lode_rdf.notation.readings import Groups, Misfit
from lode_rdf.notation.resolver import Resolver


def revise_guesses(ontology: Ontology, vocabulary: Vocabulary) -> None:
    """Read again what rests on a guessed kind, if other statements give the name another."""
    guessed = ontology.guessed
    uses = (other for name in guessed for other in vocabulary.names(name.iri) if _overturns(other, name))
    if not (sure := [name for name in uses if name not in guessed]):
        return

    def reopened(part: object) -> Ref | None:
        if isinstance(part, Name) and part in guessed:
            return Ref(Token(NAME, str(part), 1, 1, iri=part.iri))
        return Ref(Token(str(part), str(part), 1, 1)) if isinstance(part, Etype) and part in (TOP, BOTTOM) else None

    doubtful = [statement for statement in ontology.compound if not guessed.isdisjoint(names_in(statement))]
    drafts = {each: substitute(each, reopened) for each in doubtful if not isinstance(each, Declaration)}
    groups = Groups()
    for draft in drafts.values():
        groups.statement(draft)
    evidence = Vocabulary()
    evidence.learn(sure)
    inference = Inference(Resolver(Text(""), evidence, ignore), groups)
    inference.run()
    for statement, draft in drafts.items():
        with suppress(Misfit):  # then the first reading stands, as a pun
            if (revised := finished(draft)) != statement:
                ontology.replace(statement, revised)
    for name in (each.name for each in doubtful if isinstance(each, Declaration)):
        # `p a rdf:Property` declares no kind, so the declaration follows the uses.
        rival = Attribute(name.iri)
        if isinstance(name, ObjectProperty) and rival in inference.sure.union(sure):
            ontology.replace(Declaration(name), Declaration(rival))
        else:
            inference.guessed.add(name)
    ontology.guessed = inference.guessed
    vocabulary.forget()


def _overturns(use: Name, guess: Name) -> bool:
    """A property may also be an etype, and is no less a property for that."""
    kinds = (Etype, Dtype, ObjectProperty, Attribute) if isinstance(guess, Concept) else (ObjectProperty, Attribute)
    return isinstance(use, kinds)
