"""The rate–distortion curve of a scatterplot."""
