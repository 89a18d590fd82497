"""Stability at sea and while loading (Van Hoorn 3.2 and 3.3)."""
