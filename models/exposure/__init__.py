"""The motions and the wind that a transport is exposed to, which every check of the cargo takes."""
