"""A fit as one HTML page that works offline."""

from sigmoidnet.report.page import explain_doubts, explain_selection, render_report

__all__ = ["explain_doubts", "explain_selection", "render_report"]
