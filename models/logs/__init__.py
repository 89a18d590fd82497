"""The columns and flags of a ship's report, and the files in which users say how to read and judge her logs."""
