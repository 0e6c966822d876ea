"""The one drawing model, with its frame, tables and axes, written as SVG and PDF."""
