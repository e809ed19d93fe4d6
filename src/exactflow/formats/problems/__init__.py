"""The files of the problems that reduce to maximum flow."""
