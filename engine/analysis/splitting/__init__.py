"""Split alignment: explaining A by several alignments to B, on either strand and in any order.

`strands` finds anchors, `series` chooses among them, `explaining` makes aligned pieces of those, and `events` names
what lies between the pieces. Frith and Kawaguchi (2015), Genome Biology 16:106, state the problem.
"""
