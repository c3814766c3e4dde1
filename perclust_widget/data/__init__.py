"""Users' tables, files and trees become checked arrays here, and only here."""
