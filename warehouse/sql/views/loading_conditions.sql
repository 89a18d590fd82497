-- One row per loading condition of each voyage that has `[[condition_changes]]`, as its file now stands. A figure is
-- NULL where the file neither states it nor leaves it to carry over.
--
-- condition: Its number, in order of time. That of departure is 1.
-- from_utc: When it starts; NULL for that of departure.
-- until_utc: When the next one starts; NULL for the last.
-- displacement_t: Of the ship with her cargo.
-- draft_m: The draft amidships.
-- trim_m: The trim by the stern.
-- gm_m: The metacentric height, corrected for free surfaces.
-- kg_m: The height of the centre of gravity above the base line.
-- roll_period_s: The natural roll period.
-- raos: The file of RAOs.
-- reason: The reason that the file gives for the change.
SELECT voyage, unnest(from_json(loading_conditions, '[{
    "condition": "INTEGER", "from_utc": "TIMESTAMP", "until_utc": "TIMESTAMP", "displacement_t": "DOUBLE",
    "draft_m": "DOUBLE", "trim_m": "DOUBLE", "gm_m": "DOUBLE", "kg_m": "DOUBLE", "roll_period_s": "DOUBLE",
    "raos": "VARCHAR", "reason": "VARCHAR"
}]'), recursive := true)
FROM store.voyages
