-- Rounded, because the last digits of a sum depend on its order.
SELECT area, quantity, reports, voyages, round(COLUMNS('^effective|^factor$'), 6) FROM fleet_climate
