"""What all views share: options, the talk with the browser, rows, selections and records."""
