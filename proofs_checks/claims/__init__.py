"""Audits and single allocations: each field of the claim, compared with what the core gives."""
