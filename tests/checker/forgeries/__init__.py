"""Forged certificates: the check that must reject each, a correct sample, and edits to it.

An edit maps a path to a new value, to a function of the old value, or to REMOVE.
"""

from ...support import sample

REMOVE = object()


def forge(name, edits):
    certificate = sample(name)
    for path, value in edits.items():
        *steps, last = path.split("/")
        place = certificate
        for step in steps:
            place = place[int(step) if isinstance(place, list) else step]
        key = int(last) if isinstance(place, list) else last
        if value is REMOVE:
            del place[key]
        else:
            place[key] = value(place[key]) if callable(value) else value
    return certificate
