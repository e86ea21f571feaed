"""Seeded input for the property tests."""
