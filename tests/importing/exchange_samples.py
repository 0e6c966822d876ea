"""One crossing station, written by hand from the specification of each format.

      A >   switch 1    P1 <  platform 1  N1 >    switch 2   F <
West ---+------+---------+------------------+--------+--------+--- East
        200    400 \\     500               900     / 1000    1200  1400 m
                    +----+------------------+-----+
                         P2 <    track 2    N2 >
"""

import json
from pathlib import Path

from bahnhofsplan.importers.gathering import gather
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.arranging import arrange
from bahnhofsplan.importers.writing.station_text import station_file_text


def read(path: Path, station=None, all_modes=False):
    report = ImportReport()
    return gather([path], station, all_modes, report), report


def station_text(network, report):
    return station_file_text(arrange(network, report), report)


def write(folder: Path, text: str, name="sample.xml") -> Path:
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


RAILML2_TRACKS = """
<tracks>
 <track id="t1" name="1">
  <trackTopology>
   <trackBegin id="b1" pos="0"><openEnd id="o1" name="West"/></trackBegin>
   <trackEnd id="e1" pos="1400"><openEnd id="o2" name="East"/></trackEnd>
   <connections>
    <switch id="w1" name="1" pos="400" trackContinueCourse="straight">
     <connection id="c1" ref="c2" orientation="outgoing" course="right" maxSpeed="40"/></switch>
    <switch id="w2" name="2" pos="1000" trackContinueCourse="straight">
     <connection id="c3" ref="c4" orientation="incoming" course="left"/></switch>
   </connections>
  </trackTopology>
  <trackElements>
   <speedChanges><speedChange id="v1" pos="0" dir="up" vMax="100"/></speedChanges>
   <gradientChanges><gradientChange id="g1" pos="1100" slope="-4"/></gradientChanges>
   <platformEdges><platformEdge id="p1" pos="550" length="300" ocpRef="M"/></platformEdges>
  </trackElements>
  <ocsElements><signals>
   <signal id="a" name="a" pos="0" dir="up" type="distant"/>
   <signal id="A" name="A" pos="200" dir="up" type="main"/>
   <signal id="P1" name="P1" pos="500" dir="down" type="main"/>
   <signal id="N1" name="N1" pos="900" dir="up" type="main"/>
   <signal id="F" name="F" pos="1200" dir="down" type="combined"/>
  </signals></ocsElements>
 </track>
 <track id="t2" name="2">
  <trackTopology>
   <trackBegin id="b2" pos="0"><connection id="c4" ref="c3"/></trackBegin>
   <trackEnd id="e2" pos="600"><connection id="c2" ref="c1"/></trackEnd>
  </trackTopology>
  <ocsElements><signals>
   <signal id="N2" name="N2" pos="100" dir="down" type="main"/>
   <signal id="P2" name="P2" pos="500" dir="up" type="main"/>
  </signals></ocsElements>
 </track>
</tracks>"""

RAILML2_TIMETABLE = """
<timetable id="tt">
 <timetablePeriods><timetablePeriod id="year" startDate="2026-03-02" endDate="2026-03-15">
  <holidays><holiday holidayDate="2026-03-04"/></holidays></timetablePeriod></timetablePeriods>
 <operatingPeriods>
  <operatingPeriod id="work" timetablePeriodRef="year">
   <operatingDay operatingCode="1111100">
    <operatingDayDeviance operatingCode="0000000" holidayOffset="0"/></operatingDay>
   <specialService type="include" singleDate="2026-03-07"/></operatingPeriod>
  <operatingPeriod id="some" timetablePeriodRef="year" startDate="2026-03-03"
   bitMask="01100000000000"/>
 </operatingPeriods>
 <categories><category id="re" code="RE" name="Regional-Express"/></categories>
 <trainParts>
  <trainPart id="in" categoryRef="re"><formationTT length="140"/><operatingPeriodRef ref="work"/>
   <ocpsTT>
    <ocpTT sequence="1" ocpRef="W" ocpType="stop"><times scope="scheduled" departure="23:50:00"/>
    </ocpTT>
    <ocpTT sequence="2" ocpRef="M" ocpType="stop" trackRef="t1">
     <times scope="published" arrival="23:59:00"/><times scope="scheduled" arrival="23:58:30"/>
    </ocpTT></ocpsTT></trainPart>
  <trainPart id="out" categoryRef="re"><operatingPeriodRef ref="work"/><ocpsTT>
    <ocpTT sequence="1" ocpRef="M" ocpType="stop">
     <times scope="scheduled" departure="00:02:00" departureDay="1"/></ocpTT>
    <ocpTT sequence="2" ocpRef="E" ocpType="stop">
     <times scope="scheduled" arrival="00:10:00" arrivalDay="1"/></ocpTT></ocpsTT></trainPart>
  <trainPart id="freight" trainNumber="51234"><operatingPeriodRef ref="some"/><ocpsTT>
    <ocpTT sequence="1" ocpRef="E"><times scope="scheduled" departure="10:00:00"/></ocpTT>
    <ocpTT sequence="2" ocpRef="M" ocpType="pass" trackInfo="2">
     <times scope="scheduled" departure="10:07:00"/></ocpTT>
    <ocpTT sequence="3" ocpRef="W"><times scope="scheduled" arrival="10:15:00"/></ocpTT>
  </ocpsTT></trainPart>
 </trainParts>
 <trains><train id="x" type="operational" trainNumber="4711">
  <trainPartSequence sequence="2"><trainPartRef ref="out"/></trainPartSequence>
  <trainPartSequence sequence="1"><trainPartRef ref="in"/></trainPartSequence></train></trains>
</timetable>"""

RAILML2_ROUTES = """
<controllers><controller id="box"><routes>
 <route id="r1" name="a1" entryRef="A" exitRef="N1" overlapEndRef="F" proceedSpeed="VMAX">
  <switchAndPosition switchRef="w1" switchPosition="straight"/></route>
 <route id="r2" name="a2" entryRef="A" exitRef="N2" proceedSpeed="40">
  <switchAndPosition switchRef="w1" switchPosition="right"/>
  <switchAndPosition switchRef="w2" switchPosition="straight" flankProtection="true"/></route>
</routes></controller></controllers>"""


def railml2(tracks=RAILML2_TRACKS, routes="", timetable=""):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<railml xmlns="https://www.railml.org/schemas/2021" version="2.5"><infrastructure id="i">{tracks}
<operationControlPoints><ocp id="W" name="West"/><ocp id="M" name="Mitte"/><ocp id="E" name="East"/>
</operationControlPoints>{routes}</infrastructure>{timetable}</railml>"""


def relation(one, other, navigability="Both"):
    """Between two ends, each written as an element's id and 0 or 1."""
    return (
        f'<netRelation id="{one}{other}" positionOnA="{one[-1]}" positionOnB="{other[-1]}"'
        f' navigability="{navigability}"><elementA ref="{one[:-1]}"/>'
        f'<elementB ref="{other[:-1]}"/></netRelation>\n'
    )


def railml3(lengths, relations, functional="", rest=""):
    elements = "".join(f'<netElement id="{k}" length="{m}"/>\n' for k, m in lengths.items())
    return f"""<railML xmlns="https://www.railml.org/schemas/3.2" version="3.2">
<infrastructure id="i"><topology><netElements>{elements}</netElements>
<netRelations>{"".join(relations)}</netRelations></topology>
<functionalInfrastructure>{functional}</functionalInfrastructure></infrastructure>{rest}</railML>"""


def _spot(element, where, direction="both"):
    return f'<spotLocation netElementRef="{element}" {where} applicationDirection="{direction}"/>'


def _along(element, span=""):
    return (
        f'<linearLocation><associatedNetElement netElementRef="{element}" {span}/></linearLocation>'
    )


def _signal(name, *spot):
    return (
        f'<signalIS id="{name}"><name name="{name}" language="de"/>{_spot(*spot)}'
        "<isTrainMovementSignal/></signalIS>\n"
    )


_FUNCTIONAL = f"""
<borders>
 <border id="o1" isOpenEnd="true"><name name="West"/>{_spot("w", 'pos="0"')}</border>
 <border id="o2" isOpenEnd="true"><name name="East"/>{_spot("e", 'pos="400"')}</border></borders>
<operationalPoints><operationalPoint id="W"><name name="West"/></operationalPoint>
 <operationalPoint id="M"><name name="Mitte"/>{_spot("m", 'pos="300"')}</operationalPoint>
 <operationalPoint id="E"><name name="East"/></operationalPoint></operationalPoints>
<platformEdges><platformEdge id="p">{_along("m", 'posBegin="150" posEnd="450"')}</platformEdge>
</platformEdges>
<signalsIS>{_signal("A", "w", 'intrinsicCoord="0.5"', "normal")}
 {_signal("P1", "m", 'pos="100"', "reverse")}{_signal("N1", "m", 'pos="500"', "normal")}
 {_signal("N2", "l", 'pos="100"', "reverse")}{_signal("P2", "l", 'pos="500"', "normal")}
 {_signal("F", "e", 'pos="200"', "reverse")}</signalsIS>
<switchesIS>
 <switchIS id="s1" continueCourse="left"><name name="1"/>
  <leftBranch netRelationRef="w1m0"/><rightBranch netRelationRef="w1l1" branchingSpeed="40"/>
 </switchIS>
 <switchIS id="s2" branchCourse="left"><name name="2"/>
  <leftBranch netRelationRef="l0e0"/><rightBranch netRelationRef="m1e0"/></switchIS></switchesIS>
<tracks><track id="t1"><name name="1"/>{_along("m")}</track>
 <track id="t2"><name name="2"/>{_along("l")}</track></tracks>"""

RAILML3_ROUTES = """
<interlocking><assetsForInterlockings><assetsForInterlocking id="assets">
 <switchesIL><switchIL id="il1"><refersTo ref="s1"/></switchIL>
  <switchIL id="il2"><refersTo ref="s2"/></switchIL></switchesIL>
 <signalsIL><signalIL id="ilA" function="entry"><refersTo ref="A"/></signalIL></signalsIL>
 <routes>
  <route id="r1"><objectName name="a1"/>
   <routeEntry><refersTo ref="ilA"/></routeEntry>
   <routeExit><refersTo ref="N1"/><hasOverlap ref="d1"/></routeExit></route>
  <route id="r2"><objectName name="a2"/>
   <facingSwitchInPosition inPosition="right"><refersToSwitch ref="il1"/></facingSwitchInPosition>
   <routeEntry><refersTo ref="ilA"/></routeEntry><routeExit><refersTo ref="N2"/></routeExit>
   <additionalRelation ref="guard" usage="inFlankProtection"/></route>
  <route id="r3"><objectName name="n1"/>
   <routeEntry><refersTo ref="N1"/></routeEntry><routeExit><refersTo ref="o2"/></routeExit></route>
 </routes>
 <conflictingRoutes><conflictingRoute id="x"><refersToRoute ref="r2"/>
  <conflictsWithRoute ref="r3"/></conflictingRoute></conflictingRoutes>
 <routeRelations><routeRelation id="guard"><requiredSwitchPosition>
  <relatedSwitchAndPosition inPosition="right"><refersToSwitch ref="il2"/>
  </relatedSwitchAndPosition>
 </requiredSwitchPosition></routeRelation></routeRelations>
 <overlaps><overlap id="d1" length="300"/></overlaps>
</assetsForInterlocking></assetsForInterlockings></interlocking>"""

RAILML3_TIMETABLE = """
<timetable>
 <validities><validity id="v1"><bitmaskValidity fromDate="2026-03-02" bitmask="1010"/></validity>
 </validities>
 <baseItineraries><baseItinerary id="bi">
  <baseItineraryPoint id="q1" locationRef="W">
   <times scope="operational"><departure time="08:00:00"/></times><stop/></baseItineraryPoint>
  <baseItineraryPoint id="q2" locationRef="M">
   <times scope="commercial"><arrival time="08:11:00"/><departure time="08:12:00"/></times>
   <times scope="operational"><arrival time="08:10:30"/><departure time="08:12:30"/></times>
   <trackInfo trackRef="t1"/><stop minDwellTime="PT1M30S"/></baseItineraryPoint>
  <baseItineraryPoint id="q3" locationRef="E">
   <times scope="operational"><arrival time="08:20:00"/></times><stop/></baseItineraryPoint>
 </baseItinerary></baseItineraries>
 <itineraries><itinerary id="all"><range baseItineraryRef="bi" start="q1" end="q3"/></itinerary>
  <itinerary id="half"><range baseItineraryRef="bi" start="q1" end="q2" offset="PT1H"/></itinerary>
 </itineraries>
 <operationalTrains>
  <operationalTrain id="z1"><operationalTrainVariant id="z1a" itineraryRef="all" validityRef="v1">
   <identifiers><identifier number="101" type="OperationalTrainNumber"/></identifiers>
  </operationalTrainVariant></operationalTrain>
  <operationalTrain id="z2">
   <operationalTrainVariant id="z2a" itineraryRef="half" validityRef="v1" offset="-PT10M">
   <identifiers><identifier number="103" type="OperationalTrainNumber"/></identifiers>
  </operationalTrainVariant></operationalTrain>
  <operationalTrain id="z3"><operationalTrainVariant id="z3a" itineraryRef="all" validityRef="v1">
   <isCancelled/></operationalTrainVariant></operationalTrain>
 </operationalTrains>
</timetable>"""


def railml3_station(rest=""):
    relations = [relation(*ends.split()) for ends in ("w1 l1", "w1 m0", "l0 e0", "m1 e0")]
    relations += [relation("m0", "l1", "None"), relation("m1", "l0", "None")]
    return railml3({"w": 400, "m": 600, "l": 600, "e": 400}, relations, _FUNCTIONAL, rest)


def node(key, kind, **ports):
    """A RailJSON switch; each port is a track's id and 0 or 1."""
    ends = {
        port: {"track": end[:-1], "endpoint": ("BEGIN", "END")[int(end[-1])]}
        for port, end in ports.items()
    }
    return {"id": key, "switch_type": kind, "ports": ends}


def railjson(lengths, switches, **rest):
    tracks = [{"id": key, "length": length} for key, length in lengths.items()]
    return {"version": "3.4.12", "track_sections": tracks, "switches": switches, **rest}


def railjson_station():
    spots = {"A": "w 200 +", "P1": "m 100 -", "N1": "m 500 +", "N2": "l 100 -", "P2": "l 500 +"}
    signals, detectors = [], []
    for name, text in (spots | {"F": "e 200 -"}).items():
        track, at, sign = text.split()
        direction = "START_TO_STOP" if sign == "+" else "STOP_TO_START"
        signals.append({"id": name, "track": track, "position": int(at), "direction": direction})
        detectors.append({"id": f"D{name}", "track": track, "position": int(at) + int(f"{sign}20")})
    infra = railjson(
        {"w": 400, "m": 600, "l": 600, "e": 400},
        [
            node("1", "point_switch", A="w1", B1="l1", B2="m0"),
            node("2", "point_switch", A="e0", B1="m1", B2="l0"),
        ],
        signals=signals,
        detectors=detectors,
        speed_sections=[
            {"id": "v", "speed_limit": 25, "track_ranges": [{"track": "m", "begin": 0, "end": 600}]}
        ],
        operational_points=[{"id": "Mitte", "parts": [{"track": "m", "position": 300}]}],
        routes=[
            {
                "id": "a2",
                "entry_point": {"type": "Detector", "id": "DA"},
                "entry_point_direction": "START_TO_STOP",
                "exit_point": {"type": "Detector", "id": "DN2"},
                "switches_directions": {"1": "A_B1"},
            }
        ],
    )
    lines = (
        [[0, 0], [4, 0]],
        [[4, 0], [10, 0]],
        [[10, 0], [9, -1], [5, -1], [4, 0]],
        [[10, 0], [14, 0]],
    )
    for track, line in zip(infra["track_sections"], lines, strict=True):
        track["geo"] = {"type": "LineString", "coordinates": [[x / 1e3, y / 1e3] for x, y in line]}
    return infra


def write_json(folder, infra):
    return write(folder, json.dumps(infra, indent=1), "sample.json")


GTFS = {
    "stops": """stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code
        M,Mitte,50,8,1,,
        M1,Mitte Gleis 1,50,8,0,M,1
        M2,Mitte Gleis 2,50,8,0,M,2
        W,West,50,7.9,0,,
        E,East,50,8.1,0,,
        B,Marktplatz,50.01,8,0,,""",
    "routes": """route_id,route_short_name,route_long_name,route_type
        r,RE1,,2
        bus,62,,3""",
    "trips": """route_id,service_id,trip_id,trip_short_name,block_id
        r,work,t1,4711,
        bus,work,b1,,""",
    "stop_times": """trip_id,arrival_time,departure_time,stop_id,stop_sequence
        t1,24:15:00,24:15:00,E,10
        t1,23:50:00,23:50:00,W,1
        t1,23:59:00,24:01:30,M1,2
        b1,8:00:00,8:00:00,B,1
        b1,8:05:00,8:05:00,M2,2""",
    "calendar": """service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,\
start_date,end_date
        work,1,1,1,1,1,0,0,20260302,20260315
        sat,0,0,0,0,0,1,0,20260302,20260315
        all,1,1,1,1,1,1,1,20260302,20260315""",
}


def gtfs(folder, **changes):
    """The feed above. A change is a table's new text, rows to add ('+...'), or None."""
    feed = folder / "feed"
    feed.mkdir(exist_ok=True)
    for table, text in (GTFS | changes).items():
        if text is not None:
            text = f"{GTFS[table]}\n{text[1:]}" if text.startswith("+") else text
            write(feed, "".join(f"{line.strip()}\n" for line in text.splitlines()), f"{table}.txt")
    return feed
