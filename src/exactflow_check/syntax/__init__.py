"""From bytes to records, tables and exact numbers."""
