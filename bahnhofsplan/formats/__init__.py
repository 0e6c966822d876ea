"""Reading and writing users' files. Other programs' track data and feeds are in `importers`.

Three rooms know how things are stored, and next to nothing of railways:

    io/             bytes, encodings, size limits, values as people type them, safe writing
    yaml/           YAML whose values know their lines; checking it against a model; templates
    tables/         CSV, TSV and xlsx as rows of cells under recognised headings

Four stand on them, and each knows one subject:

    rolling_stock/  train kinds, and the paths of their runs
    station/        station.yaml, its interlocking table and its variants
    shunting/       shunting.yaml
    timetable/      timetables, as a table or as YAML

`sources/` stands on them all, and puts a station and its timetable together from a folder or from
Python data. The modules beside this one draw on several subjects, or are too small for a room.

The end of a module's name tells its share of the work:

    *_model   which keys a file may hold and what each value looks like, for pydantic
    *_reader  makes the program's objects of them, and checks what refers to what
    *_file    the way in: takes a path or a document, and calls the readers in turn
    *_writer  makes a new file
    *_editor  changes a user's file, and keeps all else in it as it was

A fault in a file is an `InputError` with place, cause and remedy. Readers gather faults in
`Problems` and go on where they can, so that one run reports them all.
"""
