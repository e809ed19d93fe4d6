"""Tables as people save them, and which column holds what."""
