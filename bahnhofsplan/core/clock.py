"""Time inside the product: whole milliseconds, counted from midnight or a reference line."""

SECOND = 1000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
WEEK = 7 * DAY


def from_seconds(seconds: float) -> int:
    return round(seconds * SECOND)


def to_seconds(time: int) -> int | float:
    """Seconds for output; whole ones have no decimal point."""
    return time // SECOND if time % SECOND == 0 else time / SECOND


def round_down(time: int, unit: int) -> int:
    return time // unit * unit


def round_up(time: int, unit: int) -> int:
    return -(-time // unit) * unit


def ceil_to_second(time: int) -> int:
    return -(-time // SECOND) * SECOND


def floor_to_second(time: int) -> int:
    return time // SECOND * SECOND


def format_clock(time: int, *, wrap: bool = True) -> str:
    """HH:MM:SS. Without `wrap`, five past the next midnight is 24:05:00."""
    minutes, seconds = divmod((time % DAY if wrap else time) // SECOND, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def format_short_clock(time: int, *, wrap: bool = True) -> str:
    """HH:MM, with the seconds only where there are any."""
    return format_clock(time, wrap=wrap).removesuffix(":00")


def format_duration(time: int) -> str:
    """'95 s', '3 min 20 s' or '2 h 5 min', rounded away from zero so that a shift is enough."""
    seconds = ceil_to_second(abs(time)) // SECOND
    parts = []
    is_split = False
    for unit, size in (("h", 3600), ("min", 60)):
        is_split = is_split or seconds >= 2 * size
        if is_split and seconds >= size:
            parts.append(f"{seconds // size} {unit}")
            seconds %= size
    if seconds or not parts:
        parts.append(f"{seconds} s")
    sign = "-" if time < 0 else ""
    return sign + " ".join(parts)
