"""One function per command: read the input, search, and return a checked result."""
