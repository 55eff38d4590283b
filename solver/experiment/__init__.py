"""Many seeded runs over many instances, summed up in the shape of the paper's tables."""
