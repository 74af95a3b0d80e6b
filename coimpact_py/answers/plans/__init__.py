"""Plans, capacity and stress: a user's file and the bars, put through `planning`."""
