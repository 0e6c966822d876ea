"""What a station's humps can do, and Ammann's ramp for feeding a hump by gravity."""

from bahnhofsplan.api.arguments import require_range
from bahnhofsplan.api.reports import Json, plain, rounded
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.dynamics.feed_ramp import FeedRamp, holding_force
from bahnhofsplan.dynamics.gravity import HIGHEST_SKID_VELOCITY
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.shunting.hump_study import HumpStudy, WagonTrial, study_hump
from bahnhofsplan.shunting.job_lists import composer_of
from bahnhofsplan.studies.hump_feed import highest_feed, ramp_profile


@checked
def hump_report(plan: Plan, hump: str | None = None) -> Json:
    """For each hump, single good and bad runners into each track, and the feed at each switch."""
    station = plan.station
    yard = composer_of(plan).yard
    if not (yard.humps and station.layout) or (hump and hump not in yard.humps):
        cause = f"there is no hump '{hump}'" if hump else "the station has no hump"
        remedy = suggest(hump or "", yard.humps, "describe one under 'humps' in shunting.yaml")
        raise refuse(Place("--hump" if hump else ""), cause, remedy)
    humps = []
    names = [name for name in yard.humps if hump in (None, name)]
    for name in names:
        study = study_hump(station, station.layout, yard.humps[name], yard.rake.wagon_length)
        if not study.trials:
            cause = f"no named track lies below hump '{study.hump.name}'"
            raise refuse(study.hump.place, cause, "let the signal at its crest face downhill")
        humps.append(_hump(study))
    return plain({"station": station.name, "humps": humps})


def _hump(study: HumpStudy) -> Json:
    return {
        "name": study.hump.name,
        "highest_feed_m_per_s": rounded(highest_feed(study), 2),
        "switches": [
            {
                "switch": limit.switch,
                "position_m": round(limit.position, 1),
                "highest_feed_m_per_s": rounded(limit.feed, 2),
                "cause": limit.cause,
            }
            for limit in study.limits
        ],
        "runs": [_trial(trial) for trial in study.trials],
    }


def _trial(trial: WagonTrial) -> Json:
    run = trial.run
    inside = trial.inside
    return {
        "track": trial.descent.track.name,
        "runner": trial.runner,
        "entrance_m": round(trial.descent.entrance, 1),
        "entrance_s": None if inside is None else round(run.time_at(inside), 1),
        "distance_m": round(run.positions[-1], 1),
        "time_s": round(run.time, 1),
        "end_speed_m_per_s": round(run.velocities[-1], 2),
        "too_fast": run.velocities[-1] > HIGHEST_SKID_VELOCITY,
    }


@checked
def feed_ramp_report(
    *,
    length: float = 700.0,
    load: float = 1.5,
    wagons: int = 60,
    wagon_mass: float = 25.0,
    wagon_length: float = 9.0,
    speed: float = 1.5,
    stopping_distance: float = 25.0,
) -> Json:
    """The profile on which a train of `load` t/m starts by itself; the force to hold another."""
    require_range(length, 10, 3000, "--length")
    require_range(load, 0.2, 15, "--load")
    require_range(wagons, 1, 500, "--wagons")
    require_range(wagon_mass, 1, 200, "--wagon-mass")
    require_range(wagon_length, 3, 40, "--wagon-length")
    require_range(speed, 0.05, 10, "--speed")
    require_range(stopping_distance, 1, 1000, "--stopping-distance")
    if (train := wagons * wagon_length) > length:
        cause = f"a train of {train:g} m does not fit on a ramp of {length:g} m"
        raise refuse(Place("--wagons"), cause, "give fewer wagons, or a greater --length")
    ramp = FeedRamp(load, wagon_length=wagon_length)
    force = holding_force(
        wagons * wagon_mass,
        train,
        ramp.height(train),
        velocity=speed,
        stopping_distance=stopping_distance,
    )
    report = {
        "height_m": round(ramp.height(length), 2),
        "profile": [
            {
                "position_m": point.position,
                "height_m": round(point.height, 2),
                "fall_per_mille": round(point.fall, 1),
            }
            for point in ramp_profile(ramp, length)
        ],
        "holding_kn": round(force.holding, 1),
        "stopping_kn": round(force.stopping, 1),
        "total_kn": round(force.total, 1),
    }
    return plain(report)
