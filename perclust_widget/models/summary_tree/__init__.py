"""Summary trees: the best way to show a large tree in a few nodes."""

from .summarize import summarize_tree
from .summary import Summaries, Summary, SummaryNode

__all__ = ["Summaries", "Summary", "SummaryNode", "summarize_tree"]
