"""Finding authorities by their names: search, suggestions and reconciliation. `bibs` finds bibs."""
