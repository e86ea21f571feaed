"""Java, in a process of its own.

In the user's process, `worker` starts, shares and stops such processes, with the Java that `java` finds and the class
`archive` that speeds its start. In the other, `host` reads requests and hands them to a session of `hermit` or
`pellet`, which have `owlapi` in common, after its `repairs`. `capabilities` says how the two engines differ.
"""
