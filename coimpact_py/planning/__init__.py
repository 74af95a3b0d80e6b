"""Schedules, capacity and stress, from one law of cost over several days. It knows no database."""
