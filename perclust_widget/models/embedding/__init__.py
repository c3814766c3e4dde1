"""Objects and prototypes placed so that their distances give the memberships back."""

from .estimator import GroupEmbedding

__all__ = ["GroupEmbedding"]
