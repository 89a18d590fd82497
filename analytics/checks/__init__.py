"""The engineering checks. `registry.py` lists each one once, for `hindsea assess` and the nightly run alike."""
