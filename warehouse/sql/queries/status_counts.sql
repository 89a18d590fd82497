SELECT
    (SELECT value = 'true' FROM settings WHERE name = 'simulated') AS simulated,
    (SELECT latest FROM store.now) AS latest_report_utc,
    (SELECT count(DISTINCT path) FROM store.readings JOIN store.sources USING (file_id) WHERE loaded) AS logs,
    (SELECT count(*) FROM store.placed WHERE superseded_by IS NULL) AS reports,
    (SELECT count(*) FROM store.rejects) AS rejected_rows,
    (SELECT count(*) FROM store.voyages WHERE declared) AS declared_voyages,
    (SELECT count(*) FROM store.voyages WHERE declared AND status = 'under_way') AS under_way,
    (SELECT count(*) FROM store.voyages WHERE NOT declared) AS detected_passages,
    (SELECT count(*) FROM store.exceedances WHERE NOT left_out) AS exceedances,
    (SELECT count(*) FROM store.exceedances WHERE NOT left_out AND level <> 'area') AS voyage_exceedances,
    (SELECT count(*) FROM store.possible_exceedances WHERE level <> 'area') AS possible_voyage_exceedances
