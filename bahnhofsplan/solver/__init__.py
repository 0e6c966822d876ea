"""The smallest change that removes a timetable's conflicts."""
