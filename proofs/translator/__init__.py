"""Translates the checker's Python to Coq. The theorems are about its output, so it is trusted.

A module is translated, whole, if it has the comment line "# In the proved subset.". Whatever the
translator does not know, it refuses. `proofs/coq/Python/Meaning.v` defines what the output uses.

    terms.py        types, and how exceptions become `option`
    expressions.py  expressions, conditions and iterators
    statements.py   statements and functions
    ownership.py    that no list is changed while it has two names
    modules.py      imports, records and the files

The one promise is this: if a Python function returns on arguments of its annotated types, then its
translation gives the same result. An `int` is taken to be at least 0, and no operation of the
subset can make one negative, so no index counts from the end.
"""
