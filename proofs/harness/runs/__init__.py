"""Real runs of the solver are runs of the relation that `framework_correct` is about."""
