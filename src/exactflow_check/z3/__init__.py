"""A second opinion on small certificates. No valid verdict rests on it."""
