"""What all exports share: Altair helpers, pages, code and previews."""
