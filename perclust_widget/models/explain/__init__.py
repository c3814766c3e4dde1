"""What sets a selection of rows apart: columns, words, a rule and a name."""

from .explainer import Explainer, Study, explain
from .explanation import Explanation
from .rule import Rule

__all__ = ["Explainer", "Explanation", "Rule", "Study", "explain"]
