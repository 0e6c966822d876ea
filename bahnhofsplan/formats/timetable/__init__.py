"""Timetables: reading, writing and editing them."""
