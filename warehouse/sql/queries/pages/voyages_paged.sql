-- The voyages that have a page without being asked for.
SELECT
    voyage,
    declared OR voyage IN (SELECT voyage FROM store.exceedances WHERE NOT left_out)
        OR voyage IN (SELECT voyage FROM store.possible_exceedances WHERE level <> 'area') AS unasked
FROM store.voyages
