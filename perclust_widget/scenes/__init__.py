"""What each picture holds, in display units."""
