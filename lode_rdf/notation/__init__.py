"""The notation: its reader and its printers."""
