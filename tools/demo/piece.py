"""The score: a control track for each thing that moves. Both hosts play the same tracks."""

from dataclasses import dataclass

import numpy as np

from tools.demo import recording
from tools.demo.recording import PHRASE_SECONDS, Samples

SECONDS = 42
TRACK_RATE = 750
TIME = np.arange(SECONDS * TRACK_RATE) / TRACK_RATE
SIDES = ("left", "right")
# Each mesh's note as a multiple of the keynote, the spacing of its partials, and its place from left to right.
MESHES = ((1, 1, 0.5), (1.5, 1, 0.15), (2.4, 1, 0.85), (3.6, 0.5, 0.35))
MELODY = (2, 3, 2.4, 4, 3, 4.8, 3.6, 3, 2, 3, 2.4, 4, 6, 4.8, 3.6, 8 / 3)
EAR_DEGREES = 35


@dataclass(frozen=True)
class Part:
    instrument: str
    story: str
    start: int
    peak: float  # in the mix


PARTS = (
    Part("LoopBufferScratch", "the record starts, is scratched, and brakes", 0, 0.55),
    Part("WavesetAnalysis", "it is cut into wavesets, and a whistle follows their pitch", 8, 0.6),
    Part("SynthTriggered", "single wavesets become notes, and groups a slow cloud", 12, 0.5),
    Part("DirectivityInterp", "two ears circle the source and walk away", 24, 0.6),
    Part("MeshFM", "its accents fall as stones on four meshes", 31, 0.65),
)


@dataclass
class Score:
    keynote: float
    stepped: dict[str, Samples]  # read as they are
    smooth: dict[str, Samples]   # interpolated


def line(*points: tuple[float, float]) -> Samples:
    return np.asarray(np.interp(TIME, [time for time, _ in points], [value for _, value in points]))


def during(start: float, end: float) -> Samples:
    return np.asarray((TIME >= start) & (TIME < end), dtype=np.float64)


def add_event(tracks: dict[str, Samples], prefix: str, seconds: float, **values: float) -> None:
    """A trigger, with values that stand from just before it until the next."""
    frame = round(seconds * TRACK_RATE)
    triggers = tracks.setdefault(f"{prefix}_trig", np.zeros_like(TIME))
    end = frame + min(np.flatnonzero(triggers[frame:]), default=len(TIME))
    triggers[frame] = 1
    for name, value in values.items():
        tracks.setdefault(f"{prefix}_{name}", np.zeros_like(TIME))[frame - 1:end - 1] = value


def write_deck(score: Score, phrase: Samples) -> None:
    levels = recording.loudness(phrase, 80)
    accent = int(np.argmax(np.convolve(levels, np.ones(3), "valid"))) * PHRASE_SECONDS / 80
    hand = np.zeros_like(TIME)
    for start, end, strokes, speed in [(4, 5, 2, 1.8), (5, 5.5, 3, 2.6), (6, 6.5, 4, 3.5), (6.5, 6.75, 0.5, -5)]:
        hand += during(start, end) * speed * np.sin(2 * np.pi * strokes * (TIME - start) / (end - start))
    for seconds in (4, 6, 6.75):
        add_event(score.stepped, "deck", seconds)
    score.stepped.update(deck_run=during(0, 7.1), deck_touch=during(4, 5.5) + during(6, 6.75),
                         deck_cue=during(1, SECONDS) * accent)
    score.smooth["deck_hand"] = hand


def write_voices(score: Score, phrase: Samples) -> None:
    """A voice's rate is its `rate`, plus the one that brings its waveset to the pitch `freq`."""
    score.stepped.update(listen=during(8, 12), active=during(7.9, 12.1))
    score.smooth["whistle"] = line((8.5, 0), (10, 1), (11.8, 1), (12, 0))
    wavesets = recording.strong_wavesets(phrase, 48)
    for side in SIDES:
        score.smooth[f"{side}_level"] = np.zeros_like(TIME)
    for step, seconds in enumerate([*np.arange(12, 18, 0.125), *np.arange(34, 38, 0.25)]):
        side, pitch = SIDES[step % 2], score.keynote * MELODY[step % len(MELODY)]
        add_event(score.stepped, side, seconds, idx=wavesets[step % 48], freq=pitch, rate=0, group=1,
                  repeat=int(0.24 * pitch))
        accent = (1 if step % 3 == 0 else 0.6) * (1 if seconds < 18 else (39 - seconds) / 10)
        score.smooth[f"{side}_level"] += accent * line((seconds, 0), (seconds + 0.004, 1), (seconds + 0.24, 0)) ** 2
    random = np.random.default_rng(1)
    for step, seconds in enumerate(np.arange(18, 24, 0.02)):
        index = int(np.interp(seconds, np.linspace(18, 24, 48), wavesets) + random.integers(-3, 4))
        add_event(score.stepped, SIDES[step % 2], seconds, idx=max(0, index), freq=0, group=5, repeat=6,
                  rate=random.choice([0.5, 0.5, 0.75, 1, -1]))
    for side in SIDES:
        score.smooth[f"{side}_level"] += line((18, 0), (18.5, 0.25), (23.5, 0.25), (24.5, 0))


def write_walk(score: Score) -> None:
    score.smooth.update(azimuth=line((25, 0), (33, 720)), elevation=line((28, 0), (30, 60), (33, -20)),
                        distance=line((24, 3), (25, 1), (30, 1), (33, 6)),
                        walk_level=line((23.9, 0), (24.1, 1), (32, 1), (33.5, 0)))


def write_water(score: Score, phrase: Samples) -> None:
    """Bass notes under the voices, then the phrase's rhythm at half speed, then a chord."""
    random = np.random.default_rng(2)
    drops = [(float(seconds), 0, 0.9) for seconds in range(12, 25, 2)]
    levels = recording.loudness(phrase, 28)
    accents = sorted(np.argsort(-levels)[:18])
    drops += [(31 + step / 4, 3 * count % 4, 0.4 + 0.6 * levels[step]) for count, step in enumerate(accents)]
    drops += [(38.25 + 0.06 * mesh, mesh, 0.8) for mesh in range(len(MESHES))]
    for seconds, mesh, force in drops:
        add_event(score.stepped, f"mesh{mesh}", seconds, x=random.uniform(0.15, 0.85), force=force)
    score.smooth["water_level"] = line((SECONDS - 1, 1), (SECONDS - 0.1, 0))


def compose(phrase: Samples) -> Score:
    score = Score(recording.keynote(phrase), {}, {})
    write_deck(score, phrase)
    write_voices(score, phrase)
    write_walk(score)
    write_water(score, phrase)
    return score
