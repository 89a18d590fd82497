-- What quality control has to say beyond its flags, in the columns of `warnings`.
SELECT
    NULL::VARCHAR AS voyage, 'overrides.toml' AS source_file,
    format(
        '{} entry {} ({}) {}', action, entry,
        concat_ws(
            ', ', vessel, strftime(time_utc, '%Y-%m-%d %H:%M:%S UTC'), source_file, source_part, 'line ' || source_line,
            column_name
        ),
        CASE
            WHEN reports > 1 THEN format('changes {} reports. If one is meant, add part, line or measured.', reports)
            WHEN action = 'accept' THEN 'changes nothing: no current report there has such a flag to lift. '
                || 'The view observation_flags shows the flags and their columns.'
            ELSE 'changes nothing: no current report there has such a value. The view observations shows the reports.'
        END
    ) AS warning
FROM overrides
WHERE action <> 'withdraw' AND (reports = 0 OR (reports > 1 AND until_utc IS NULL))
UNION ALL
-- Such a report is in no voyage, so the register cannot show what it would have exceeded.
SELECT
    NULL, source_file,
    format(
        'Left out for a date far out of sequence: {}, first on line {} ({}). Correct the date, or accept it in '
        || 'overrides.toml.', CASE count(*) WHEN 1 THEN '1 report' ELSE count(*) || ' reports' END,
        min(source_line), strftime(arg_min(time_utc, source_line), '%Y-%m-%d')
    )
FROM observation_flags
WHERE code = 'stray_date' AND severity = 'wrong'
GROUP BY source_file
UNION ALL
SELECT
    f.voyage, NULL,
    format(
        'Its track jumps after {}, and nothing shows which side is wrong, so the sailed route takes both. Correct '
        || 'the log, or reject the wrong positions in overrides.toml.', strftime(min(f.time_utc), '%Y-%m-%d %H:%M')
    )
FROM observation_flags f
JOIN store.voyages v ON v.voyage = f.voyage AND v.declared
WHERE f.code = 'track_break' AND f.severity = 'doubtful'
GROUP BY f.voyage
UNION ALL
SELECT
    NULL, 'hindsea.toml',
    format(
        'Visual {} is corrected before it is compared, to {:g} + {:g} x value ^ {:g}. Logged values stand unchanged.',
        kind, shift, factor, exponent
    )
FROM (
    SELECT
        split_part(name, '.', 3) AS kind,
        max(try_cast(value AS DOUBLE)) FILTER (name LIKE '%.offset') AS shift,
        max(try_cast(value AS DOUBLE)) FILTER (name LIKE '%.factor') AS factor,
        max(try_cast(value AS DOUBLE)) FILTER (name LIKE '%.exponent') AS exponent
    FROM store.settings
    WHERE starts_with(name, 'quality.visual_correction.')
    GROUP BY kind
)
WHERE shift <> 0 OR factor <> 1 OR exponent <> 1
