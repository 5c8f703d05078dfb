"""The hierarchy itself: bounds, the node search, cones, moments and identities."""
