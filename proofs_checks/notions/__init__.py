"""The notions beyond the core's, and what may be required of an allocation."""
