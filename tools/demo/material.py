"""The files that both hosts play."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import soundfile

from tools.demo import piece, recording
from tools.demo.recording import RATE, Samples

# What a host puts out: the stereo mix, then each part in stereo.
CHANNELS = 2 + 2 * len(piece.PARTS)


@dataclass
class Material:
    folder: Path  # holds phrase.wav, microphones.wav, stepped.wav and smooth.wav
    score: piece.Score
    gains: list[float] = field(default_factory=lambda: [1.0] * len(piece.PARTS))

    def balance(self, rehearsal: Samples) -> None:
        """Sets the gains from a performance with gains of 1, so that no recording makes the mix clip."""
        stems = rehearsal[:, 2:].reshape(len(rehearsal), -1, 2)
        gains = np.array([part.peak for part in piece.PARTS]) / np.maximum(np.abs(stems).max(axis=(0, 2)), 1e-3)
        loudest = np.abs(np.einsum("fpc,p->fc", stems, gains)).max()
        self.gains = [float(gain) for gain in gains * min(1, 0.85 / loudest)]


def prepare(phrase: Samples, folder: Path) -> Material:
    score = piece.compose(phrase)
    for name, samples in [("phrase", phrase), ("microphones", recording.microphones(phrase)),
                          ("stepped", np.stack(list(score.stepped.values()), axis=1)),
                          ("smooth", np.stack(list(score.smooth.values()), axis=1))]:
        soundfile.write(folder / f"{name}.wav", samples, RATE, subtype="FLOAT")
    return Material(folder, score)
