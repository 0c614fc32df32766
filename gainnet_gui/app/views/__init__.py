"""What the presenters build their scenes from: the plain network, amounts, a run's state, residual networks."""
