"""`lode serve`: one page, with the text on the left and what follows from it on the right.

The `server` lets a request past its `guards`, and then either reads or writes the started `files`, or hands it to one
of its `workers`. Those are processes, so that they can be stopped. They run the `jobs`, of which the main one fills the
`panels`, and `messages` are what passes between them. The page holds the texts and sends them with each request.
`static/` is that page; its script is built from `web/` in the repository.
"""
