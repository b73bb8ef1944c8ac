"""The field's benchmark sets by name. The package holds facts about the files, and never the files themselves."""
