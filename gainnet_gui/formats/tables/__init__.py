"""Spreadsheets: CSV, TSV and Excel."""
