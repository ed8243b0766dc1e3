"""Verified certificates, told to people."""
