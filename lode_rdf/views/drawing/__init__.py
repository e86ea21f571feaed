"""Pictures of entity graphs, ETGs, taxonomies, models and proofs, and Venn diagrams."""

from lode_rdf.views.drawing.diagram import fitted
from lode_rdf.views.drawing.entities import entity_graph, model
from lode_rdf.views.drawing.etypes import schema_graph, taxonomy
from lode_rdf.views.drawing.picture import Picture
from lode_rdf.views.drawing.proof_trees import proof
from lode_rdf.views.drawing.venn_diagrams import venn

__all__ = ["Picture", "entity_graph", "fitted", "model", "proof", "schema_graph", "taxonomy", "venn"]
