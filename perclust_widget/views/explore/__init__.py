"""The front door: a table in, and linked views of it out, with the choices made and explained."""
