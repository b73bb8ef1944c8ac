"""From a config to its cases and runs, and which of them are left to do."""
