"""The pages on tuned bodies and on files, which the help of all six mass networks has."""

from tools.patches.help import Rows


def building(dimensions: int) -> dict[str, Rows]:
    where = " ".join("XYZ"[:dimensions])
    return {
        "bodies: FREQ is the lowest partial in Hz. It falls by 60 dB in DECAY seconds": [
            ("string NAME FREQ DECAY [DAMPING COUNT]", "harmonic. With more DAMPING (0 to 1, default 0.05) high partials "
             "die sooner. COUNT masses, or with 0 as many as suit the pitch. An older body of that name is replaced, "
             "and hands on its pickups, bow, rattles and touches"),
            ("bar NAME FREQ DECAY [DAMPING COUNT]", "rests on its ends, with partials near 1, 4 and 9"),
            ("ring NAME FREQ DECAY [DAMPING COUNT]", "hangs on spokes, with partials near 1, 2, 3.6 and 5.3"),
            ("sheet NAME FREQ DECAY [DAMPING COLUMNS ROWS]", "a skin with a fixed rim"),
            ("cloth NAME FREQ DECAY [DAMPING COLUMNS ROWS]", "hangs from its top row. FREQ is that of its bouncing. "
             "For a fine mesh it must be low: at 50 steps a second, try 0.3"),
            ("cloud NAME FREQ DECAY [DAMPING COUNT DISTANCE SEED]", "grains that repel within DISTANCE. A collision "
             "lasts half a period, and takes DAMPING of the speed (default 0.5)")],
        "changing them": [
            ("tune NAME FREQ [DECAY DAMPING]", "also while it rings. With COUNT 0 it can go up by a fifth, so build it at "
                                               "its highest note"),
            (f"place NAME {where} [SIZE]", "moves its middle. A new body is 1 wide, around the origin"),
            (f"gravity {where}", "for all masses, in distance per second squared"),
            ("columns N", "for views and listeners: masses that belong to no body form rows of N. With 0 they are one row"),
            ("rate HZ", "the steps in a second, by which bodies are tuned. Without ~ it is 50 until you say otherwise")],
        "files": [
            ("write FILE", "saves the model and its motion as text, which SuperCollider opens too. A bow that messages move "
                           "is left out. Answers 'write MASSES LINKS'"),
            ("read FILE", "replaces the network, and answers likewise. Later messages wait for it. A bad file changes "
                          "nothing, and the answer is 'failed read'")]}


def playing(dimensions: int, has_signals: bool = False) -> dict[str, Rows]:
    sections: dict[str, Rows] = {
        f"along {'XYZ'[dimensions - 1]}: AT is from 0 to 1 along a body and DOWN is down a sheet's rows": [
            ("pluck NAME AT AMOUNT [HARDNESS DOWN]", "AMOUNT is how far the lowest partial can swing. More HARDNESS (0 to "
             "1, default 0.7) is brighter. NAME may also be that of your own masses, or a mass's number"),
            ("strike NAME AT AMOUNT [HARDNESS DOWN]", "likewise, with a mallet"),
            ("bow NAME AT SPEED PRESSURE [DOWN]", "try 0.13 0.3 0.5. SPEED is how far it swings. PRESSURE 0 lifts the "
                                                  "bow, and above 1 it scratches"),
            ("rattle NAME AT GAP [WEIGHT DOWN]", "adds a loose bead. WEIGHT is relative to the body (default 0.01)"),
            ("touch A AT B AT GAP [HARDNESS DOWN DOWN]", "B lies GAP below A there. A's own end, at 0, makes a fret"),
            ("release NAME", "takes its bow, rattles and touches away"),
            ("contact A B DISTANCE FREQ [DAMPING]", "all masses of these names repel as grains do. DISTANCE 0 ends it")]}
    if has_signals:
        sections["signals: try 'string s 220 3' and 'pickup s 0 0.1' and 'pluck s 0.2 0.3'"] = [
            ("pickup NAME OUTLET AT [GAIN DOWN]", "hears the motion there. It is brightest near an end. GAIN 0 removes it"),
            ("drive NAME INLET AT [GAIN DOWN]", "a signal pushes it there, so it resonates"),
            ("bowinlets NAME AT INLET INLET [DOWN]", "a bow whose speed and pressure are signals")]
    return sections
