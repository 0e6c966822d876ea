"""Other programs' layouts and timetables, turned into a station folder."""
