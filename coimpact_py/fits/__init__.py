"""Estimators. They take arrays and know no database."""
