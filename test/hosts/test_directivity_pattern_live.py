"""DirectivityPattern on a running server."""

from tools import live
from tools.supercollider import quote, sclang


def test_one_call_loads_a_pattern_and_its_balloon_shows_it(tmp_path):
    (tmp_path / "p.csv").write_text("radius,2\nazimuth,500,4k\n0,0,0\n90,-3,-9\n180,-6,-18\n-90,-3,-12\n")
    (tmp_path / "bad.csv").write_text("azimuth,elevation,500\n0,0\n")
    with live.jack() as jack, sclang(jack, timeout=90) as language:
        live.boot(language)
        log = language.evaluate(f"""
            var done = Condition.new, go = {{ done.unhang }}, pattern;
            var show = {{
                pattern.getBalloon({{ |rows, radius|
                    "% % %".format(pattern.source.asString.basename, radius, rows[0].round.asInteger).postln; go.value
                }}, 4000, 1, 4);
                done.hang
            }};
            pattern = DirectivityPattern({quote(tmp_path / "p.csv")}, go, go); done.hang;
            pattern.read({quote(tmp_path / "bad.csv")}, go, go); done.hang;
            pattern.load(\\tuba, go, go); done.hang;
            show.value;
            pattern.firstOrder(0.25, 3, go, go); done.hang;
            show.value;
            s.quit;""")
    lines = log.replace("[ ", "[").replace(" ]", "]")
    assert "line 2: the gain at 500 is missing" in log and "there is no pattern 'tuba'" in log
    assert "p.csv 2.0 [-18, -12, 0, -9]" in lines and "firstOrder 3.0 [-6, -2, 0, -2]" in lines
