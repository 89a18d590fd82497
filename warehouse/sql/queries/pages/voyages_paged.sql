-- The voyages that have a page without being asked for.
SELECT
    voyage,
    declared OR voyage IN (SELECT voyage FROM store.exceedances WHERE NOT left_out)
        OR voyage IN (SELECT voyage FROM store.possible_exceedances WHERE level <> 'area')
        OR voyage IN (
            SELECT voyage FROM store.placed
            WHERE voyage IS NOT NULL AND report_id IN (SELECT report_id FROM store.flags WHERE code IN ('accepted', 'rejected'))
        ) AS unasked
FROM store.voyages
