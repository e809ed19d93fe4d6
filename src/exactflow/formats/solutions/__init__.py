"""Solution files: ours to write, and other solvers' to read."""
