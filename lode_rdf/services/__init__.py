"""What combines engines, for `KnowledgeBase` and the commands to call.

`contents` holds what was told. `registry` names the engines, and `engines` makes and keeps those of one state of the
contents. The other modules each take such `Engines` and gather one result, which `views` can show.
"""
