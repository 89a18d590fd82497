"""The one parser each of dates, numbers, units and headings."""
