"""Audits of the problems that reduce to maximum flow, each in its user's own terms."""
