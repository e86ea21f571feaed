"""Konclude, a reasoner that is installed apart: very fast, and now and then wrong.

`engine` is the front. `submission` writes the knowledge base for it, and knows what it is unreliable on. `owllink`
words the requests and reads the replies, and `process` runs the program once for each call, under a `guard`.
"""
