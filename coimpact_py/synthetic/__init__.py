"""A seeded market with a planted law. It tests the software and replicates nothing."""
