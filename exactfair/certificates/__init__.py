"""Writes certificates in the format of docs/certificates.md, and has them checked."""
