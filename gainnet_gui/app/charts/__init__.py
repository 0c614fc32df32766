"""The charts that presenters offer. Each draws on the Charts panel, and none imports pyqtgraph itself."""
