"""The canvas: a scene of arrays, how it is drawn, and the gestures on it."""
