-- The pins of the entries that overrides.toml still has.
SELECT * FROM (FROM journal.pins QUALIFY run = max(run) OVER (PARTITION BY entry)) WHERE released IS NOT TRUE
