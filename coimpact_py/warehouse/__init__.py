"""The DuckDB file: its format, loading into it, building it, and publishing it safely."""
