"""A ship's roll, pitch, heave and accelerations in a set of sea states."""
