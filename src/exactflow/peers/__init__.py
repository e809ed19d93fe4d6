"""Other solvers: what each can be given, how it is called, and how its answer is classified."""
