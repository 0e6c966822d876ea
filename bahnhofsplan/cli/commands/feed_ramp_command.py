from typing import Annotated

from bahnhofsplan.cli.options import AsJson, text_option
from bahnhofsplan.cli.terminal import print_json, print_table


def command(
    length: Annotated[float, text_option("--length", "METRES", "Of the ramp.")] = 700,
    load: Annotated[float, text_option("--load", "T/M", "Of the lightest train.")] = 1.5,
    wagons: Annotated[int, text_option("--wagons", "N", "Of the heaviest train.")] = 60,
    wagon_mass: Annotated[float, text_option("--wagon-mass", "T", "Of each of its wagons.")] = 25,
    wagon_length: Annotated[float, text_option("--wagon-length", "METRES", "Of a wagon.")] = 9,
    speed: Annotated[float, text_option("--speed", "M/S", "The feed speed.")] = 1.5,
    stopping_distance: Annotated[
        float, text_option("--stopping-distance", "METRES", "In which it must stop.")
    ] = 25,
    as_json: AsJson = False,
) -> None:
    """Design a gravity feed: Ammann's self-starting profile and the holding brake's force."""
    from bahnhofsplan.api.humps import feed_ramp_report

    report = feed_ramp_report(
        length=length, load=load, wagons=wagons, wagon_mass=wagon_mass, wagon_length=wagon_length,
        speed=speed, stopping_distance=stopping_distance,
    )  # fmt: skip
    if as_json:
        print_json(report)
        return
    rows = (
        [f"{point['position_m']:g}", f"{point['height_m']:.2f}", point["fall_per_mille"]]
        for point in report["profile"]
    )
    print_table(["above the brake (m)", "height (m)", "fall below it (‰)"], rows)
    print(
        f"{wagons} wagons of {wagon_mass:g} t: {report['holding_kn']} kN to hold them and "
        f"{report['stopping_kn']} kN more to stop them, {report['total_kn']} kN in all"
    )
