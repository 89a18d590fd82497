"""A voyage's file and a study's, with the sections of every subject, and the list of all quantities."""
