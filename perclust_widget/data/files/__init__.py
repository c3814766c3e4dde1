"""Read tables and text from files as people save them.

Bytes (source) become text (decoding), then a grid of cells under their names (delimited,
workbook, records; header, trimming), then typed columns (columns).
"""

from .decoding import read_text
from .reader import read_table
from .source import file_format

__all__ = ["file_format", "read_table", "read_text"]
