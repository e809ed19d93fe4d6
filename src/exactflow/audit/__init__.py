"""Judge a claim about an answer, by the certified one."""
