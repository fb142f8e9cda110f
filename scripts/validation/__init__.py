"""The validation cases. Each module with a TITLE and a list of CASES makes one table."""
