"""shunting.yaml: jobs, humps and rates."""
