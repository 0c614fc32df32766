"""The cheapest plan that meets every demand: the generalized minimum-cost flow."""
