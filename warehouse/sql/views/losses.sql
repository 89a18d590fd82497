-- One row per loss: reports, exceedances or a frozen prediction that the warehouse had, and a run found gone.
--
-- run: The run that found it.
-- kind: `reports`, `exceedance`, `area_exceedances` or `prediction`.
-- voyage: The voyage that it is about, if it is about one.
-- source_file: The file that it came from.
-- lost: How many went.
-- message: What went, why, and how to get it back.
SELECT * FROM journal.losses
