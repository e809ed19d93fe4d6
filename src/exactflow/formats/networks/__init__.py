"""The formats of a network, one module for each."""
