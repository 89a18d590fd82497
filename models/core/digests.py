"""Fingerprints: short digests that change whenever what they were made from changes."""

import hashlib


def digest(*parts: object) -> str:
    """A digest of values whose `repr` is complete and stable: text, numbers, tuples, documents."""
    return hashlib.blake2b(repr(parts).encode(errors="backslashreplace"), digest_size=12).hexdigest()
