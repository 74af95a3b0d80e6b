"""The `coimpact` command: thin wrappers over `Warehouse`."""
