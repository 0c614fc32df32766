"""GainNet's own formats, which keep everything."""

from gainnet_gui.network.fields import FIELDS
from gainnet_gui.network.settings import SETTINGS

NEWEST_VERSION = max(*(field.version for field in FIELDS.values()), *(entry.version for entry in SETTINGS.values()))
