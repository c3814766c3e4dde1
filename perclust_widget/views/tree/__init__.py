"""The summary tree."""
