"""The rules that establish an answer."""
