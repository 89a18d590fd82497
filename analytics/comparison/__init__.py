"""Predicted against observed, written once for every quantity. `compare.py` is the entry point.

A logged value reaches its verdict through these modules, in this order:

- `logbook`: the reports, with flagged values removed;
- `worst_case`: the highest that the flagged values could be;
- `recomputing`: the motions and loads that follow from each report's weather;
- `values`: for each quantity and report, what is proven and what is only possible;
- `sums`: for a quantity that is summed, the same for each of the `spells` of the time at sea;
- `verdicts`: the worst of those in each of the `cells`, against its design value or limit, with any `reasons`;
- `exceedances`: the runs of reports that were beyond it;
- `stated_limits`: both once more, against what the voyage states under `[limits]`.

Beside the verdicts, `response_table`, `summaries` and `roll_periods` give what the reports and the statistics keep.
"""
