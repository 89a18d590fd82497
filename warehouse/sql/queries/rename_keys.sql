-- The key of a piece of news is its kind, then its voyage. What was told under the old id is not told again.
UPDATE journal.alerts
SET covers = [
    coalesce(split_part(piece, '/', 1) || '/' || ids[split_part(piece, '/', 2)] || regexp_extract(piece, '/[^/]*(/.*)', 1), piece)
    FOR piece IN covers
]
FROM (SELECT map(list(old_id), list(new_id)) AS ids FROM renames);

-- The results are made again, since their texts hold the id. The fingerprint still shows what else has changed.
UPDATE store.fingerprints SET key = renames.new_id, fingerprint = fingerprint || ' id=' || md5(renames.old_id)
FROM renames
WHERE key = renames.old_id AND step IN ('engineering', 'sailed', 'compare', 'long_term')
