"""Plays a recording through all five instruments, in scsynth and in Pd."""

import argparse
import sys
import tempfile
from contextlib import nullcontext
from pathlib import Path

import soundfile

from tools import live
from tools.demo import in_pd, in_scsynth, picture, piece
from tools.demo.material import Material, prepare
from tools.demo.recording import RATE, BadRecording, Samples, read_phrase
from tools.paths import BUILD, SC_RESOURCES
from tools.process import HostError

HOSTS = {"scsynth": (in_scsynth.render, in_scsynth.play), "pd": (in_pd.render, in_pd.play)}


def save(stem: Path, title: str, stereo: Samples, marks: tuple[piece.Part, ...] = ()) -> None:
    stem.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(stem.with_suffix(".wav"), stereo, RATE, subtype="PCM_24")
    picture.draw(stem.with_suffix(".png"), title, stereo, marks)


def render(material: Material, folder: Path) -> None:
    for host, (perform, _) in HOSTS.items():
        channels = perform(material)
        save(folder / host, f"Wellenwerk in {host}", channels[:, :2], piece.PARTS)
        for number, part in enumerate(piece.PARTS, 1):
            save(folder / f"{host}-parts" / part.instrument, f"{part.instrument} in {host}: {part.story}",
                 channels[:, 2 * number:2 * number + 2])
        print(f"{host}:\n  {folder / host}.wav\n  {folder / host}.png\n"
              f"  {folder / host}-parts/ has a WAV and a picture of each instrument", flush=True)


def play(material: Material) -> None:
    """On the JACK server that is running, or else on one of our own, on the first sound card."""
    if not live.jack_is_running({}) and not any(Path("/dev/snd").glob("pcm*p")):
        raise HostError("--play needs a sound card or a running JACK server, and found neither")
    with nullcontext(live.NO_AUTOSTART) if live.jack_is_running({}) else live.jack(["-d", "alsa", "-P"]) as env:
        for host, (_, perform) in HOSTS.items():
            print(f"Playing in {host}, for {piece.SECONDS} seconds. Ctrl-C stops it.", flush=True)
            perform(material, env)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("soundfile", nargs="?", type=Path, default=SC_RESOURCES / "sounds" / "a11wlk01.wav",
                        help="its loudest four seconds are used (default: the recording that SuperCollider ships)")
    parser.add_argument("--play", action="store_true", help="also play the piece live, through JACK")
    parser.add_argument("--out", type=Path, default=BUILD / "demo", metavar="FOLDER",
                        help="where the WAVs and pictures go (default: build/demo)")
    arguments = parser.parse_args()
    try:
        phrase = read_phrase(arguments.soundfile)
        arguments.out.mkdir(parents=True, exist_ok=True)
        print(f"A piece of {piece.SECONDS} seconds, from {arguments.soundfile}:")
        for part in piece.PARTS:
            print(f"  0:{part.start:02}  {part.instrument:18} {part.story}", flush=True)
        with tempfile.TemporaryDirectory(prefix="wellenwerk-demo-") as scratch:
            material = prepare(phrase, Path(scratch))
            material.balance(in_scsynth.render(material))
            render(material, arguments.out.resolve())
            if arguments.play:
                play(material)
    except BadRecording as error:
        print(f"demo: '{arguments.soundfile}' {error}", file=sys.stderr)
        return 1
    except (HostError, OSError) as error:
        print(f"demo: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


sys.exit(main())
