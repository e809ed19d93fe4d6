"""The rules that a run of the framework must keep.

`reading` takes a trace's records in order. It makes of each phase an immutable record (`phases`),
and applies that phase's rules to it (`*_rules`). Only the `Instance` changes on the way. The rules
take their constants from `bounds`.
"""
