"""Noon reports as messages and forms: labels with their values beside or under them, anywhere on a page.

1. `cells` cuts a sheet or a text into labels and values.
2. `layout` pairs each value with its label and headings, as a `Statement`.
3. `entries` says what each statement gives, by the words in `labels` and a header's vocabulary.
4. `reports` groups the entries into reports, and `sheet` sets those out as a table.

From there on they are read like any deck log. `choice` decides whether a page is read this way at all.
"""
