"""Finds the faults in the making and comparing of claims that no test would notice.

docs/testing.md describes the method.
"""
