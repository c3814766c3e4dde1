"""Sphinx's settings. `scripts/build_docs.py` puts them beside a copy of the pages."""

from perclust_widget import __version__

project = "perclust_widget"
release = __version__
extensions = ["myst_parser"]
myst_heading_anchors = 3

html_theme = "furo"
html_title = project
html_static_path = ["static"]
html_css_files = ["site.css"]
html_extra_path = ["extra"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
# A search result's excerpt is fetched, which a browser refuses for a site opened from a disk.
html_show_search_summary = False
