"""For each kind of problem: its rules, its network, and the functions that check its answers.

Each `check_...` function returns only if the answer is right for the problem as its user states
it. `proofs/coq/Problems/Theorems.v` says so for each. A problem is a record of its `graph` and
of the certificate's other fields and columns, under the certificate's own names.
"""
