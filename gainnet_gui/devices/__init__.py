"""The few heavy operations, per device."""
