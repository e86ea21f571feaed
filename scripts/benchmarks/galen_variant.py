"""GALEN with inverse properties. Its EL edition names them in pairs and has functional ones, but relates no pair."""

import argparse
from pathlib import Path

import lode_rdf as lode
from lode_rdf.logic.statements import InverseProperties

_IRREGULAR = {
    "HasCausalLinkTo": "IsCausallyLinkedTo",
    "actsOn": "isActedOnBy",
    "actsSpecificallyOn": "isActedOnSpecificallyBy",
    "boundsSpace": "isSpaceBoundedBy",
    "carries": "isCarriedBy",
    "connects": "isConnectionOf",
    "contains": "isContainedIn",
    "definesSpace": "isSpaceDefinedBy",
    "definesSystem": "isSystemDefinedBy",
    "hasAssociation": "isAssociatedWith",
    "hasDissolvedWithin": "isDissolvedWithin",
    "hasInSuspensionWithin": "isInSuspensionWithin",
    "hasMixedThroughout": "isMixedThroughout",
    "hasOneEndAt": "isAtOneEndOf",
    "hasOtherEndAt": "isAtOtherEndOf",
    "hasSpecificSurfaceDivision": "isSpecificSurfaceDIvisionOf",
    "makesUp": "isMadeOf",
    "playsPathologicalRole": "isPathologicalRolePlayedBy",
    "playsPhysiologicalRole": "isPhysiologicalRolePlayedBy",
    "playsSocialRole": "isSocialRolePlayedBy",
    "serves": "isServedBy",
    "shows": "isShownBy",
    "specificallyContains": "isSpecificallyContainedIn",
    "specificallyServes": "isSpecificallyServedBy",
}


def with_inverses(galen: Path) -> lode.KnowledgeBase:
    kb = lode.load(galen)
    properties = {name.local: name for name in kb.closure.schema_names() if isinstance(name, lode.ObjectProperty)}
    for word, prop in properties.items():
        guesses = _IRREGULAR.get(word), f"Inverse{word}", f"is{word[3:]}Of", f"Is{word[3:]}Of"
        if other := next((properties[each] for each in guesses if each in properties), None):
            kb.tell(InverseProperties((prop, other)))
    return kb


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("galen", type=Path)
    parser.add_argument("out", type=Path)
    given = parser.parse_args()
    with_inverses(given.galen).save(given.out)
