"""The Java side of scripts/profiles, and what is known of its faults."""
