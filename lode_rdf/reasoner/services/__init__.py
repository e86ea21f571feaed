"""The reasoning services, each on an `encoding.theory`.

`entailment` decides a question by tests of consistency, which `refutation` and `rolling_up` draw up. `retrieval` and
`classification` answer in bulk. `approximation` and `pellet_fragment` tell when a result needs a warning.
"""
