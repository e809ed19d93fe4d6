"""From bytes to text, words, labels and exact numbers, and from text to files."""
