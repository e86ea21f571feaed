"""What every engine is asked, and what it hands back.

`protocol` has the one base class of the engines. `taxonomy`, made of one `hierarchy` for each kind of name, and
`reasons` have their results. The engines themselves are in folders of their own, and `services.registry` names them.
"""
