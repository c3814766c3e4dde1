"""The methods. Arrays in, arrays out; nothing here knows a widget."""
