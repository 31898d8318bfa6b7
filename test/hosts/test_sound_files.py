"""The program reads all the sound that a file holds, or says what it left out. FFmpeg makes the files, and is the
independent reader."""

import os
import resource
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.dialogue import converse
from rig.performances import write_library
from tools.paths import PROGRAM

RATE, FRAMES = 44100, 3 * 44100
WARNING = "wellenwerk: warning: "
MADE = {"a.wav": "", "a.aiff": "", "a.caf": "", "a.w64": "", "a.au": "", "a.flac": "", "a.ogg": "", "b.ogg": "-q:a 1",
        "a.opus": "", "a.mp3": "", "a.m4a": "", "a.aac": "", "a.webm": "", "a.rf64": "-rf64 always -f wav",
        "untagged.mp3": "-q:a 2 -write_xing 0", "slow.ogg": "-ar 22050", "two.mp4": "-map 0 -map 0",
        "early.m4a": "-movflags faststart",
        **{f"piped.{kind}": f"-seekable 0 -f {kind}" for kind in ("wav", "aiff", "caf", "w64", "au", "flac")},
        "piped.rf64": "-seekable 0 -rf64 always -f wav"}
# The name of the sound's chunk; from there, where its size is and how it is packed; what it counts besides samples.
SIZES = {"wav": (b"data", 4, "<I", 0), "aiff": (b"SSND", 4, ">I", 8), "caf": (b"data", 4, ">q", 4),
         "w64": (b"data", 16, "<q", 24), "rf64": (b"ds64", 16, "<q", 0), "au": (b".snd", 8, ">I", 0)}


def ffmpeg(*words):
    return subprocess.run(["ffmpeg", "-nostdin", "-v", "fatal", *words], stdout=subprocess.PIPE, check=True).stdout


def heard(name):
    return np.frombuffer(ffmpeg("-i", name, "-f", "f32le", "-"), "<f4").reshape(-1, 2)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    noise = np.random.default_rng(1).uniform(-0.3, 0.3, (FRAMES, 2))
    noise[RATE // 2:] = 0.3 * np.sin(np.outer(np.arange(FRAMES - RATE // 2), [0.05, 0.07]))  # a lower bit rate
    soundfile.write(folder / "source.wav", noise, RATE)
    ffmpeg("-i", folder / "source.wav", *(word for name in MADE for word in (*MADE[name].split(), folder / name)))
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(autouse=True)
def source(made, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return soundfile.read(put("source.wav", made["source.wav"]), dtype="float32")[0]


def put(name, content):
    Path(name).write_bytes(content)
    return name


def run(*words, status=0, **options):
    done = subprocess.run([PROGRAM, *words], capture_output=True, **options)
    assert done.returncode == status, done.stderr
    return done.stdout, done.stderr.decode()


def decode(name, *words, warning=None, **options):
    output, errors = run("decode", *words, "--", name, **options)
    assert errors.startswith(WARNING) and warning in errors and errors.count("\n") == 1 if warning else not errors, errors
    head, samples = output.split(b"\n", 1)
    return np.frombuffer(samples, "<f4").reshape(-1, int(head.split()[1]))


def same(found, wanted, within=0.0):
    return found.shape == wanted.shape and abs(found - wanted).max() <= within


def stating(content, kind, size):
    name, offset, packing, besides = SIZES[kind]
    content = bytearray(content)
    struct.pack_into(packing, content, content.index(name) + offset, size + besides * (size > 0))
    return bytes(content)


@pytest.mark.parametrize("kind", SIZES)
def test_an_unfinished_header_hides_no_sound(made, source, kind):
    whole = made[f"a.{kind}"]
    for content in whole, made[f"piped.{kind}"], stating(whole, kind, 0):
        assert same(decode(put(f"f.{kind}", content)), source)
    stale = put(f"f.{kind}", stating(whole, kind, 4 * RATE))
    assert same(decode(stale, "--start=2", warning="states 1.00 s, but holds 3.00 s"), source[2 * RATE:])
    assert same(decode(put(f"f.{kind}", whole[:-4 * RATE]), warning="2.00 s of the 3.00 s"), source[:2 * RATE])


@pytest.mark.parametrize("tail", [b"LIST\4\0\0\0INFO", b"TAG" + b"x" * 125, b"ID3\3\0\0\0\0\0\1x", bytes(500)],
                         ids=["chunk", "old tag", "tag", "padding"])
def test_what_follows_a_finished_sound_is_no_sound(made, source, tail):
    for name in "a.wav", "a.flac":
        assert same(decode(put(name, made[name] + tail)), source)


def test_a_wav_that_outgrew_its_sizes_is_read_to_its_end(made, source):
    head, samples = made["piped.wav"][:-4 * FRAMES], made["piped.wav"][-4 * FRAMES:]
    with open("long.wav", "wb") as sound:
        sound.write(head)
        sound.seek(4 * RATE * 25000, os.SEEK_CUR)  # it takes no room on the disk
        sound.write(samples)
    assert same(decode("long.wav", "--start=25000"), source)
    os.remove("long.wav")


def test_flac_of_any_stated_length(made, source):
    whole = made["a.flac"]
    for content in whole, made["piped.flac"], whole[:22] + struct.pack(">I", RATE) + whole[26:]:
        assert same(decode(put("f.flac", content)), source)
        assert same(decode("f.flac", "--start=2"), source[2 * RATE:])
        assert len(decode("f.flac", "--start=4")) == 0


@pytest.mark.parametrize("name", ["a.mp3", "untagged.mp3", "a.m4a", "a.aac", "a.webm"])
def test_compressed_sound_is_what_ffmpeg_hears(made, name):
    wanted = heard(put(name, made[name]))
    rate = 48000 if name == "a.webm" else RATE
    assert len(wanted) >= 3 * rate
    assert same(decode(name), wanted, 1e-4) and same(decode(name, "--start=2"), wanted[2 * rate:], 1e-4)


def test_joined_mp3_files_are_both_read(made):
    one = heard(put("a.mp3", made["a.mp3"]))
    both = decode(put("both.mp3", 2 * made["a.mp3"]))
    assert same(both[:FRAMES], one, 1e-4) and 0 <= len(both) - 2 * FRAMES < 4 * 1152
    second = FRAMES + np.argmax(np.correlate(both[FRAMES:FRAMES + 9000, 0], one[:4000, 0]))
    assert same(both[second + 1152:second + FRAMES], one[1152:], 1e-4)
    assert same(decode("both.mp3", "--start=4"), both[4 * RATE:], 1e-4)


def test_chained_ogg_is_read_link_by_link(made):
    links = [soundfile.read(put(name, made[name]))[0] for name in ("a.ogg", "b.ogg")]
    chain = put("chain.ogg", made["a.ogg"] + made["b.ogg"])
    assert same(decode(chain), np.vstack(links), 1e-6) and same(decode(chain, "--start=4"), links[1][RATE:], 1e-6)
    assert len(decode(put("chain.opus", 2 * made["a.opus"]))) == 6 * 48000
    assert same(decode(put(chain, made["a.ogg"] + made["slow.ogg"]), warning="only up to 3.00 s"), links[0], 1e-6)


@pytest.mark.parametrize("name", ["a.flac", "a.ogg", "a.mp3", "early.m4a"])
def test_a_file_that_is_cut_short_gives_its_start_and_a_warning(made, name):
    whole = decode(put(name, made[name]))
    start = decode(put(name, made[name][:len(made[name]) * 19 // 20]), warning="cut short")
    assert RATE / 2 < len(start) < FRAMES and same(start[:-2048], whole[:len(start) - 2048], 1e-4)


def test_other_sound_that_is_left_out_is_named(made):
    assert len(decode(put("two.mp4", made["two.mp4"]), warning="2 sound tracks")) >= FRAMES
    assert len(decode(put("two.wav", 2 * made["a.wav"]), warning="joined to its end")) == FRAMES
    assert len(decode(put("two.flac", 2 * made["a.flac"]), warning="goes on after the 3.00 s")) == FRAMES
    assert len(decode("/dev/stdin", input=stating(made["a.wav"], "wav", 4 * RATE), warning="after the 1.00 s")) == RATE


def test_only_sound_that_is_there_is_too_long(made):
    claims = put("f.flac", made["a.flac"][:22] + struct.pack(">I", 99 * RATE) + made["a.flac"][26:])
    assert len(decode(claims, f"--max-frames={FRAMES}", warning="3.00 s of the 99.00 s")) == FRAMES
    output, errors = run("decode", f"--max-frames={FRAMES - 1}", claims, status=1)
    assert not output and "too long" in errors


def test_a_phones_file_of_any_name_needs_only_ffmpeg(made, tmp_path):
    for name in "-i $(x) 'ü\" %d.m4a", "concat:a|b", "memo.wav":
        assert len(decode(put(name, made["a.m4a"]))) >= FRAMES
    assert "needs FFmpeg: install it" in run("decode", "memo.wav", status=1, env={"PATH": str(tmp_path)})[1]
    playlist = put("list.m4a", b"ffconcat version 1.0\nfile source.wav\n")
    assert "no sound file" in run("decode", playlist, status=1)[1]


def test_a_search_hears_whole_files_and_names_the_others(tmp_path):
    write_library(tmp_path)
    Path("phone").mkdir()
    ffmpeg("-i", "library/more/twice.wav", "phone/film.mp4", "-q:a", "2", "-write_xing", "0", "phone/untagged.mp3")
    put("phone/cut.wav", Path("library/other.wav").read_bytes()[:-32000])
    put("phone/take.xyz", b"no sound")
    for _ in "analysed", "cached":
        output, errors = run("passages", "find", "--source=source.wav", "--marks=marks.txt", "--csv", "phone")
        rows = [line.split(",") for line in output.decode().splitlines()[1:]]
        assert [(Path(row[1]).name, round(float(row[2]))) for row in rows] == [
            (name, start) for name in ("film.mp4", "untagged.mp3") for start in (3, 13)]
        assert errors.count(WARNING) == 2 and "'take.xyz'" in errors and "cut.wav' is cut short" in errors


def test_an_input_is_never_replaced_with_less(made):
    unfinished = put("f.wav", stating(made["a.wav"], "wav", 0))
    run("wavesets", "--transform=reverse", unfinished, unfinished)
    assert soundfile.info(unfinished).frames == pytest.approx(FRAMES, abs=2)
    put("f.wav", made["a.wav"]), put("two.wav", 2 * made["a.wav"]), os.symlink("f.wav", "link.wav")
    run("decode", "f.wav", "--end=1", "-o", "short.wav")
    for words in ("decode f.wav --end=1 -o link.wav", "decode two.wav -o two.wav",
                  "wavesets --transform=telescope f.wav f.wav", "wavesets --transform=transfer --in2=f.wav short.wav f.wav"):
        assert "choose another name" in run(*words.split(), status=1)[1]
    assert Path("f.wav").read_bytes() == made["a.wav"] and Path("two.wav").read_bytes() == 2 * made["a.wav"]


def test_a_stretch_past_the_limit_takes_no_memory():
    soundfile.write("long.wav", np.sin(np.arange(4_000_000) / 50), RATE)
    words = "wavesets --transform=stretch --count=256 long.wav out.wav"
    with subprocess.Popen([PROGRAM, *words.split()], stderr=subprocess.PIPE, text=True) as process:
        assert "the limit is 4000 MB, which is 378 minutes" in process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    # A child's peak starts at its parent's.
    assert status != 0 and usage.ru_maxrss < resource.getrusage(resource.RUSAGE_SELF).ru_maxrss + 500_000


def test_pd_shows_a_warning_once_and_keeps_a_stores_source(made, tmp_path):
    cut = made["a.wav"][:-4 * RATE]
    put("cut.wav", cut), put("a.m4a", made["a.m4a"])
    messages = ["read a.m4a", "read cut.wav", "write cut.wav", "write new.wav", "read new.wav", "write new.wav"]
    answers, (warning, refusal) = converse(tmp_path, "waveset_data w", messages, len(messages))
    assert [answer.split()[0] for answer in answers] == ["read", "read", "failed", "write", "read", "write"]
    assert "warning: " in warning and "2.00 s of the 3.00 s" in warning
    assert "holds more than the store" in refusal and Path("cut.wav").read_bytes() == cut


@pytest.mark.parametrize("size", [100, 5000, 3 << 20])
def test_junk_named_mp3_gets_one_line(size):
    errors = run("decode", put("junk.MP3", np.random.default_rng(size).bytes(size)), status=1)[1]
    assert errors.startswith("wellenwerk: cannot read 'junk.MP3': it is no sound file") and errors.count("\n") == 1


def test_the_name_mp3_hides_neither_late_frames_nor_another_format(made, source):
    whole = decode(put("a.mp3", made["untagged.mp3"]))
    assert same(decode(put("late.mp3", 300 * b"rubbish" + made["untagged.mp3"])), whole)
    assert same(decode(put("wave.mp3", made["source.wav"])), source)
