"""The true state of one shift. To the fleet client it is the `Vehicle`."""

import cmath
import math

from cable import Cable
from errors import BODY, DRIFT, RADIUS, SNAP, TOLERANCE, TRACKING
from floor import DOCK, Floor, drum, has_room, pallet, within
from reach import least_cable, narrow_gaps
from solids import is_clear, segments
from survey import GridSurvey, Survey
from tetherd_client import Site

STEP = 0.3  # the longest move between two reported positions
MOST_OBSTACLES = 6
MOST_STRETCHES = 500  # a shift takes a few dozen
PATIENCE = 30  # waits in a row, after which the robot is given up


class Fault(Exception):
    """Something that must never happen. The first argument is its kind."""


def wander(random, error, step, limit):
    error += within(random, step)
    return error if abs(error) <= limit else error * limit / abs(error)


class World:
    def __init__(self, random, store, tally, has_scanner=False):
        self.has_scanner = has_scanner
        self.random, self.store, self.tally = random, store, tally
        self.floor = Floor(random)
        self.survey = (GridSurvey if random.random() < 0.25 else Survey)(self.floor)
        self.map_id = store(self.survey.chart())
        self.obstacles, self.pending, self.behind, self.ahead = [], [], [], []
        self.drift = self.tracking = 0j
        self.stretches = self.waits = 0
        self.jobs, self.tether_length = self.choose_jobs()
        anchor = self.floor.anchor
        docked = anchor if is_clear(self.floor.solids, RADIUS, anchor) else anchor + RADIUS * 1j
        self.cable = Cable(self.floor.solids, anchor, [docked])
        self.report_position()

    def choose_jobs(self):
        """The cable is only just long enough for the first job, which is also the last."""
        jobs = [self.floor.free_place(0.1) for _ in range(5)]
        drawn = [thing.drawn for thing in self.things]
        gaps = narrow_gaps(drawn, 2 * (RADIUS + TOLERANCE))
        for index, job in enumerate(jobs):
            need = least_cable(drawn, gaps, [(self.floor.anchor, 0)], job, 25)
            if 8 < need < math.inf:
                return jobs[index:] + jobs[:index + 1], need + self.random.uniform(0, 0.01)
        return jobs + jobs[:1], self.random.uniform(8, 25)  # none is far enough off

    @property
    def things(self):
        return self.survey.things + self.obstacles

    @property
    def site(self):
        shapes = [self.survey.shape(thing) for thing in self.obstacles]
        return Site(self.map_id, self.survey.to_map(self.floor.anchor), shapes)

    @property
    def believed(self):
        return self.cable.end + self.drift

    # ---- The Vehicle ----

    def follow(self, path):
        self.stretches, self.waits = self.stretches + 1, 0
        if self.stretches > MOST_STRETCHES:
            raise Fault("no progress")
        line = [self.survey.to_floor(point) for point in path]
        self.behind, self.ahead = [], line[:1]
        for a, b in segments(line):
            count = math.ceil(abs(b - a) / STEP)
            self.ahead += [a + (b - a) * (i + 1) / count for i in range(count)]
        for _ in range(min(self.random.randint(2, 20), len(self.ahead))):
            self.drive_to(self.ahead.pop(0))
        while self.random.random() < 0.4:
            self.random.choices([self.set_down, self.take_away, self.register], [6, 3, 1])[0]()
        return not self.ahead

    def events(self):
        events, self.pending = self.pending, []
        return events

    def wait(self, refusal):
        """Help comes, though it does not know what is in the way."""
        self.waits += 1
        if not self.obstacles:
            self.register()
        else:
            (self.take_away if self.random.random() < 0.8 else self.set_down)()
        return self.waits < PATIENCE

    def report(self, news):
        self.tally["jobs done"] += news.startswith("is at")

    # ---- Driving ----

    def report_position(self):
        self.pending.append(self.survey.to_map(self.believed))

    def drive_to(self, target):
        """The controller steers the position that it believes, so the true one has both errors."""
        relocalises = self.random.random() < 0.02
        self.drift = wander(self.random, self.drift, 2 * DRIFT if relocalises else DRIFT / 3, DRIFT)
        self.tracking = wander(self.random, self.tracking, TRACKING / 2, TRACKING)
        place = target + self.tracking - self.drift
        if not is_clear(self.cable.solids, BODY, self.cable.end, place):
            raise Fault("collision", place)
        self.tally["metres"] += abs(place - self.cable.end)
        self.cable.pull_to(place)
        # Along a straight move the length is convex, so the ends are the worst.
        overdraw = self.cable.length - self.tether_length
        self.tally.overdraw = max(self.tally.overdraw, overdraw)
        if overdraw > SNAP:
            raise Fault("overdraw", overdraw)
        self.behind.append(place)
        self.report_position()

    # ---- Changes. The robot learns of each before it moves on. ----

    def changed(self, what):
        self.cable = self.cable.among([thing.true for thing in self.things])
        self.pending.append(self.site)
        self.tally[what] += 1

    def register(self):
        self.survey = type(self.survey)(self.floor, self.survey)
        self.map_id = self.store(self.survey.chart())
        self.changed("registrations")
        self.report_position()

    def take_away(self):
        if self.obstacles:
            self.obstacles.pop(self.random.randrange(len(self.obstacles)))
            self.changed("obstacles taken away")

    def set_down(self):
        where = self.random.choice(["ahead", "behind", "beside the cable", "anywhere"])
        for _ in range(8 if len(self.obstacles) < MOST_OBSTACLES else 0):
            thing = self.propose(where, self.random.choice([pallet, pallet, drum]))
            if thing and self.may_set_down(thing.true):
                self.obstacles.append(thing)
                return self.changed(f"obstacles {where}")

    def propose(self, where, make):
        random = self.random
        if where == "anywhere":
            return make(random, self.floor.anywhere())
        if where != "beside the cable":
            places = self.ahead if where == "ahead" else self.behind
            return places and make(random, random.choice(places) + within(random, 0.5))
        a, b = random.choice(segments(self.cable.line))
        aside = cmath.rect(random.choice([-1, 1]), cmath.phase(b - a) + math.pi / 2)
        before = random.getstate()  # to make the same shape twice: to measure it, and in place
        depth = max(-(corner / aside).real for corner in make(random, 0).true.corners)
        centre = a + (b - a) * random.random() + aside * (depth + random.uniform(0, 0.05))
        random.setstate(before)
        return make(random, centre)

    def may_set_down(self, solid):
        """Not on the cable, at the dock, or so near that the robot's errors alone could hit it."""
        return (is_clear([solid], DOCK, self.floor.anchor)
                and is_clear([solid], RADIUS + DRIFT + TRACKING, self.cable.end)
                and all(is_clear([solid], 1e-4, *part) for part in segments(self.cable.line))
                and all(0 < corner.real < self.floor.size.real
                        and 0 < corner.imag < self.floor.size.imag for corner in solid.corners)
                and has_room(solid, self.cable.solids))
