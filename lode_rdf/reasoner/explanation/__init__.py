"""Why an answer holds.

`justification` finds minimal sets of told statements, and `root_causes` picks the unsatisfiable etypes that need one.
`explainer` turns both into the results that a user sees.
"""
