"""A scene as an Altair chart, a page or a picture."""
