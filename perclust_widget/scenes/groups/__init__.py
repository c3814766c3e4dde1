"""What a group map holds."""
