"""A fit as one HTML page that works offline. `plots` draws on Matplotlib, and is imported only when asked for."""

from sigmoidnet.report.page import render_report
from sigmoidnet.report.verdict import explain_doubts, explain_selection, is_stable_by_design

__all__ = ["explain_doubts", "explain_selection", "is_stable_by_design", "render_report"]
