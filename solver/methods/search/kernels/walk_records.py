"""The records for timing a trip stop by stop, which breaks, several windows and traffic call for."""

from solver.methods.search.kernels.layout import Record


class WindowRecord(Record):
    """Within its site's opening hours. A site's windows lie side by side, in order of opening."""

    opens: float
    closes: float


class Period(Record):
    """A stretch of the day with one speed. The last record only marks the day's end."""

    start: float
    road: float  # the free-flow minutes that a truck covers from midnight to `start`
    factor: float


class Call(Record):
    """A stop of the trip that is being walked. The last is the dock."""

    joined: bool  # it only adds load to the call before it
    stop: int
    leg: float  # free-flow minutes, from the call before
    service: float  # minutes
    start: float  # of service, in the last walk
    paused: float  # minutes of breaks since the call before, in that walk


class ListedBreak(Record):
    truck: int
    start: float


class Walk(Record):
    """What a trip is walked under, where its driver has got to, and the best walk so far."""

    opens_shift: bool  # the shift starts with its loading, which moves with its departure
    ends_shift: bool  # no trip follows it
    patient: bool  # it waits for wanted windows
    goods_wait: bool  # its goods are on the dock until it leaves, however late that is
    follows_wishes: bool  # it waits where its stops wish to
    keeps_starts: bool  # no stop is served before its present time
    hasty: bool  # fewer departures are tried
    listing: bool  # breaks are written to `work.breaks`
    was_stopped: bool  # a break held the truck up
    trip: int
    truck: int
    vehicle: int
    side: int
    added: int  # the loose stop among its calls, or NONE
    calls: int  # how many
    cheap_rests: int  # a bit for each place where a break would cost less than its length
    breaks: int  # how many have been taken
    listed: int  # the entries in `work.breaks`
    loading: float  # minutes
    origin: float  # of the shift, unless this trip opens it
    due: float  # when it must be back
    leave_by: float  # for its goods not to stay too long
    push_from: float  # a later return holds up other work
    next_due: float  # a later return lengthens the shift
    later_end: float  # of the shift, where trips follow
    other_driving: float  # minutes, on the truck's other trips
    return_price: float  # the energy of coming back a minute later, beyond the trip's own
    free_from: float  # when the driver has done all that comes before the departure
    driven_before: float  # `driven`, then
    rested_before: float  # and `rested_at`
    late_before: float  # and `late`
    clock: float
    driven: float  # minutes since the last break
    rested_at: float  # when that break ended, or the shift began
    driving: float  # minutes on this trip
    paused: float  # minutes of breaks since the last call
    late: float  # minutes by which breaks came too late
    missed: float  # minutes past windows

    period_start: float  # of the stretch of one speed that was last looked up
    period_end: float
    period_factor: float

    best_follows_wishes: bool
    best_rests: int  # a bit for each break that is taken by choice
    best_depart: float
    best_energy: float
