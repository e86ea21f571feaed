"""Complete OWL 2 reasoning on HermiT and Pellet, with a reason for every answer.

`reasoner.Reasoner` is the front. It hands questions to `services`, and asks `explanation` why. Both reach an engine
through `encoding`, which writes core forms as text that the engine gets right, and `jvm`, which runs it.
`konclude` is an engine of its own, on the same encoding, for consistency and the taxonomy alone.
Nothing is imported here, so that `jvm.worker.warm_up` can start Java before the rest is loaded.
"""
