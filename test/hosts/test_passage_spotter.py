"""PassageSpotter and PassageChroma, on melodies whose notes and times are known."""

import numpy as np

from rig import Rig
from rig.measure import noise, peak, sine

RATE = 16000
TUNE = [(60, 1), (64, 1), (67, 2), (69, 1), (65, 1), (62, 2), (71, 1), (67, 1), (72, 2)]
OTHER = [(67, 2), (65, 1), (64, 1), (62, 1), (60, 1), (69, 2), (72, 1), (71, 2), (64, 1)]
BEAT = 0.25
LENGTH = 12 * BEAT


def play(tune, tempo=1, cents=0, partials=(1, 0.5, 0.3, 0.2), rate=RATE):
    notes = []
    for note, beats in tune:
        time = np.arange(round(beats * BEAT / tempo * rate)) / rate
        phase = 2 * np.pi * 440 * 2 ** ((note - 69 + cents / 100) / 12) * time
        shape = np.minimum(1, np.minimum(time, time[::-1]) * 200) * np.exp(-3 * time)
        notes.append(0.2 * shape * sum(level * np.sin(k * phase) for k, level in enumerate(partials, 1)))
    return np.concatenate(notes)


def rest(seconds, rate=RATE):
    return np.zeros(round(seconds * rate))


def line(rig, *parts):
    sound = np.concatenate(parts)
    return np.pad(sound, (0, rig.frames - len(sound))).astype(np.float32)


def listen(host, rig, units):
    """For each spotter, its matches as time, score and tempo."""
    take = rig.render(host, *(unit[i] for unit in units for i in range(3)))
    return [[(i / rig.rate, score[i], tempo[i]) for i in np.flatnonzero(np.diff(trig) > 0) + 1]
            for trig, score, tempo in take.signals.reshape(len(units), 3, -1)], take.messages


def test_it_fires_once_within_a_second_at_any_tempo_tuning_level_and_timbre(host):
    rig = Rig(10, RATE)
    stored = np.concatenate([rest(0.5, 44100), play(TUNE, rate=44100), rest(1.5, 44100)])
    passage = rig.buffer(np.stack([0 * stored, stored], axis=1), 44100)
    cases = [(1, 0, 1), (0.5, 0, 1), (2, 0, 1), (0.8, 40, 0.02), (1.3, -40, 4)]
    hiss = np.random.default_rng(1).normal(0, 0.005, rig.frames).astype(np.float32)
    units = [rig.unit("PassageSpotter", bufnum=passage, in_=level * (hiss + line(
        rig, play(OTHER, 1.5), play(TUNE, tempo, cents, (1, 0.2, 0.5))))) for tempo, cents, level in cases]
    found, messages = listen(host, rig, units)
    assert not messages
    for matches, (tempo, _, _) in zip(found, cases):
        assert len(matches) == 1, (tempo, matches)
        time, score, told = matches[0]
        assert 0 < time - (LENGTH / 1.5 + LENGTH / tempo) <= 1, tempo
        assert 0.56 <= score <= 1
        assert abs(told / tempo - 1) < 0.1


def test_it_stays_quiet_for_anything_else(host):
    rig = Rig(8, RATE)
    passage = rig.buffer(play(TUNE))
    hiss = np.random.default_rng(2).normal(0, 0.2, 6 * RATE)
    drums = hiss * np.exp(-(np.arange(len(hiss)) % (BEAT * RATE)) / 400)
    chord = sum(sine(6, 440 * 2 ** ((note - 69) / 12), 0.1, rate=RATE) for note, _ in TUNE)
    sounds = [rest(1), hiss, drums, chord, play(OTHER * 2), play(TUNE[::-1]), play(TUNE, cents=200), play(TUNE[:4])]
    units = [rig.unit("PassageSpotter", in_=line(rig, rest(1), sound), bufnum=passage) for sound in sounds]
    assert listen(host, rig, units) == ([[]] * len(sounds), [])


def test_it_fires_for_each_repeat_and_follows_a_new_passage_of_the_same_size(host):
    rig = Rig(18, RATE)
    passage = rig.buffer(play(TUNE))
    passage.load(8, play(OTHER))
    sound = line(rig, rest(1), play(TUNE * 2), rest(3), play(TUNE), play(OTHER))
    (matches,), messages = listen(host, rig, [rig.unit("PassageSpotter", in_=sound, bufnum=passage)])
    assert not messages
    assert [int(time) for time, _, _ in matches] == [4, 7, 16]
    assert all(score > 0.85 for _, score, _ in matches)


def test_a_passage_that_cannot_serve_is_named_once(host):
    rig = Rig(2, RATE)
    units = [rig.unit("PassageSpotter", in_=line(rig, play(TUNE, 2)), bufnum=rig.buffer(samples), maxDur=2)
             for samples in (rest(1), play(TUNE)[:800], play(TUNE))]
    found, messages = listen(host, rig, units)
    assert found == [[], [], []]
    assert len(messages) == 3
    for cause in ("is silent", "is too short", "lasts 3 seconds, but maxDur is 2"):
        assert any(cause in message for message in messages), cause


def test_chroma_names_the_pitch_classes(host):
    rig = Rig(0.6)
    chords = [[48 + 13 * k % 48] for k in range(12)] + [[60, 64, 67], [57.35, 72.35], [61.65]]
    sounds = [sum(sine(0.6, 440 * 2 ** ((note - 69) / 12), 0.1) for note in chord) for chord in chords]
    units = [rig.unit("PassageChroma", in_=sound) for sound in [*sounds, noise(0.6, 1, 1e-4)]]
    take = rig.render(host, *(unit[k] for unit in units for k in range(12)))
    *heard, quiet = take.signals[:, -1].reshape(-1, 12)
    for chroma, chord in zip(heard, chords):
        expected = np.isin(np.arange(12), np.round(chord) % 12) / np.sqrt(len(chord))
        assert peak(chroma - expected) < 0.05, chord
    assert not quiet.any()
