"""Noon reports as messages and forms: labels with their values beside or under them, anywhere on a sheet or in a text.

`cells` cuts a page into labels and values, and `layout` pairs them. `entries` says what each pair gives, `reports` groups
those into reports, and `sheet` sets them out as a table. From there on they are read like any deck log.
"""
