"""railML 2 and 3: infrastructure, interlocking and timetable."""
