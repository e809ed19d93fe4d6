"""Runs the Coq proofs, and tests that they say something. No theorem rests on this code.

coq.py       compiling
values.py    Python's values and calls, written in Coq
premises.py  that a stored certificate meets the premises of each theorem about the checker
faults.py    that each fault of proofs/faults breaks a proof (`make coq-faults`)
__main__.py  `make coq`
"""
