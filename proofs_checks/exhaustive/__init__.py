"""Claims about all allocations of a small instance."""
