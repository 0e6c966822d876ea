"""The trains that every timetable reader gives, and how they are fitted to a station."""
