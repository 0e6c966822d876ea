"""Bytes and text: reading within limits, values as people write them, and safe writing."""
