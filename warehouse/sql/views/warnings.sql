-- One row per warning that stands: an assumption that was made, or something that needs a look.
--
-- voyage: The voyage that it is about, if any.
-- source_file: The file that it is about, if any.
-- warning: What it says.
SELECT voyage, path AS source_file, text AS warning FROM store.warnings
UNION
SELECT * FROM store.quality_warnings
UNION
SELECT NULL, a.path, unnest(r.warnings) FROM store.readings r JOIN store.sources a USING (file_id) WHERE r.loaded
UNION
SELECT voyage, NULL, unnest(warnings) FROM revisions WHERE counts
UNION
SELECT
    later.voyage, NULL,
    format(
        'Revision {} of the prediction ({}) does not count, because revision {} is {}. '
        || '`hindsea design --adopt` makes it count.', later.revision, later.cause, chosen.revision, chosen.state
    )
FROM (SELECT * FROM revisions QUALIFY revision = max(revision) OVER (PARTITION BY voyage)) later
JOIN revisions chosen ON chosen.voyage = later.voyage AND chosen.counts AND chosen.revision < later.revision
