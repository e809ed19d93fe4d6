"""The rules that a run of the framework must keep."""
