"""Every distance by which the stages judge a layout, in metres unless another unit is given."""

# Which platforms and tracks lie at a station that is drawn on the ground
STATION_RADIUS = 350  # from its centre to the nearest corner of its platforms
BESIDE_EDGE = 3.0  # from a track's centre line to a platform's outline
BESIDE_CENTRE_LINE = 6.0  # the same where the platform is drawn as its own centre line
SHORTEST_PLATFORM = 30
PLATFORM_SAMPLE = 5  # between the points of a track that are tried against an outline
PLATFORM_GAP = 30  # of track beside no outline end a platform
BRUSHING = 0.35  # the share of a platform's longest side along which a track must lie
TRACK_SPACING = 25  # a wider gap ends the bundle of the station's tracks

# How far a track reaches
LONGEST_TRACK = 3000  # more is open line
LONGEST_HALF = LONGEST_TRACK / 2  # from a track's anchor to its end
SIGNAL_MISSING = 500  # with no exit signal this near, a map is taken to lack it
UNMARKED_HALF = 200  # with neither platform, signal nor switch to go by
PAST_SIGNAL = 0.6  # the share of the way to a platform's end from which a signal is its exit
SHORTEST_TRACK = 100  # signals closer together than this stand along a track
SHORTEST_GUESSED_TRACK = 50  # in a source that shows no other track for trains
SHORTEST_SIDING = 20  # that a complete source shows
SHORTEST_MAPPED_SIDING = 30  # a map may end anywhere, so it must show more
CLEARANCE = 40  # from a switch to its fouling point, as the station file assumes
BEFORE_TOE = 5  # from an added signal to the tongues of a facing switch

# Where a station ends
FIRST_JUNCTION = 2000  # from a stopping place to the first of its station's junctions
THROAT_GAP = 1000  # from there to each further one
OPEN_LINE = 900  # of a map's track with no switch and no entry signal are a line
FURTHEST = 2500  # from a track to the station's limit
FURTHEST_HOME = 5000  # the same to a signal of a complete source that lets trains in
BEFORE_ENTRY = 50  # are kept outside a signal that the source calls an entry signal
APPROACH = 100  # are kept outside one that is only taken for it, or added
ENTRY_DISTANCE = 200  # from an added entry signal to the first switch or track
THROAT_MARGIN = ENTRY_DISTANCE + APPROACH  # of a line are kept where a map has no entry signal
UNSIGNALLED = 400  # of a line that has no signal are kept
BEFORE_STOP = 150  # from the limit to the next station's stop position
OFF_POINT = 10  # that a limit keeps from a signal or a junction
ABREAST = 15  # between two tracks that end level with each other
THROUGH_YARD = 250  # that a train may run over yard tracks
SIDINGS_RADIUS = 600  # sidings further from the station's middle become stubs
STUB = 300

# Lines
SIDE_BY_SIDE = 20  # between the tracks of one line, or a track and the station that lies on it
PASSING = 120  # from a track to a station that it passes
STATION_SPACING = 3000  # to the next station, where only the order of the stations counts
LONGEST_BLOCK = 12_000  # with no signal within it, a map is taken to lack the signals
MAPPED_BLOCKS = 2  # the number of blocks that are taken from a map
# A train's way is the shortest, but it keeps to running lines and to its own side.
YARD_FACTOR = 5
WRONG_WAY_FACTOR = 3
PASSING_PENALTY = 400
BY_TERMINUS = 50_000  # stands for the unknown distance to a train route's terminus

# Routes
LONGEST_ROUTE = 200_000
LONGEST_OVERLAP = 2000
SIGNAL_TO_DETECTOR = 300  # that a signal may stand before the detector that it belongs to
FURTHEST_DISTANT = 3000  # from a distant signal to its main signal

# What a station file takes
LONGEST_EDGE = 200_000
TIGHTEST_RADIUS = 60.0
STRAIGHT_RADIUS = 100_000
STEEPEST = 300  # per mille

# With no --station, a file with no more stations and junctions than these is taken whole
WHOLE_STATIONS = 10
WHOLE_JUNCTIONS = 150
WHOLE_MAP_JUNCTIONS = 60  # a map holds whatever lies near, and was not made to be one layout
