"""YAML whose values know their lines, and the models that check it."""
