"""Where a station and its timetable come from: a folder, or a program's own values."""
