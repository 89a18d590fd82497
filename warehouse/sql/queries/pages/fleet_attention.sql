-- The voyages that need attention, with the quantities behind each reason. Those that can still be helped come first.
WITH reasons AS (
    SELECT voyage, quantity, against AS reason
    FROM store.comparisons JOIN store.quantities USING (quantity) WHERE area = -1 AND verdict = 'exceeded'
    UNION SELECT voyage, quantity, 'limit' FROM store.stated_limits WHERE verdict = 'exceeded'
    UNION SELECT voyage, quantity, 'design' FROM store.design_verdicts WHERE design_verdict = 'exceeded'
    UNION SELECT voyage, quantity, 'forecast' FROM forecast_outlook WHERE beyond
    UNION SELECT voyage, quantity, 'possible' FROM store.possible_exceedances p
    WHERE level <> 'area' AND NOT EXISTS (
        FROM store.exceedances e
        WHERE (e.voyage, e.quantity, e.item, e.level) = (p.voyage, p.quantity, p.item, p.level) AND NOT e.left_out
    )
    UNION SELECT voyage, NULL, 'silent' FROM store.voyages
    WHERE declared AND status = 'under_way'
        AND silent_h >= (SELECT value::DOUBLE FROM store.settings WHERE name = 'alerts.silent_h')
),
worst AS (
    SELECT voyage, max(ratio) AS ratio
    FROM (
        SELECT voyage, ratio FROM store.comparisons WHERE area = -1 AND verdict = 'exceeded'
        UNION ALL SELECT voyage, ratio FROM store.stated_limits WHERE verdict = 'exceeded'
    )
    GROUP BY voyage
),
of_voyages AS (
    SELECT voyage, list({reason: reason, quantity: quantity} ORDER BY reason, quantity) AS reasons,
        min(list_position(['limit', 'design', 'forecast', 'prediction', 'possible', 'silent'], reason)) AS gravity
    FROM reasons
    GROUP BY voyage
)
SELECT
    row_number() OVER (
        ORDER BY v.declared DESC, v.status = 'complete', gravity, w.ratio DESC,
            coalesce(t.started_utc, v.departure_utc) DESC, voyage
    ) AS place,
    voyage, v.title, v.vessel, v.status, t.last_report_utc, coalesce(t.started_utc, v.departure_utc) AS started_utc,
    reasons, nullif(w.ratio, 'inf') AS ratio, voyage IN (FROM paged) AS paged
FROM of_voyages
JOIN store.voyages v USING (voyage)
LEFT JOIN store.tracks t USING (voyage)
LEFT JOIN worst w USING (voyage)
