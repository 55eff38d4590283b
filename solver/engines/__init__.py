"""The searches. Each takes a `Search`, which holds the shop's arrays, the clock and the best."""
