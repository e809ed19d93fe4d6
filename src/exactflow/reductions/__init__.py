"""Reductions to maximum flow, numbered as docs/certificates.md specifies, and the ways back."""
