"""The show's picture against optics and geometry, in a real browser."""

import io

import numpy as np
import pytest
from matplotlib.image import imsave

from rig.browser import until
from rig.renderer import renderer

WIDTH, HEIGHT = 256, 144
INDEX = 1.333
CORNERS = [0.2, 0.1, 0.9, 0.25, 0.8, 0.8, 0.05, 0.95]
LIGHT = {"view": "light", "lightElevation": 90}


@pytest.fixture(scope="module")
def started():
    with renderer(WIDTH, HEIGHT) as drawing:
        drawing.start()
        yield drawing


@pytest.fixture
def show(started):
    started.call("setMask", None)
    started.call("setSettings", LIGHT)
    window(started)
    yield started
    assert not started.page.errors()


def window(show, **options):
    show.call("setWindow", {"quality": 2, **options})


def basin(shape, columns=128, rows=72):
    """The heights that make a surface, which is given in widths from the top left."""
    y, x = (np.mgrid[:rows, :columns] + 0.5) / columns
    return shape(x, y) * columns ** 1.42 / 100


def lens(x0=0.5, y0=0.5, focus=0.12, size=0.03):
    """A mound whose top has this focal length. Its place runs from 0 to 1 both ways."""
    radius = focus * (INDEX - 1) / INDEX
    return basin(lambda x, y: size ** 2 / radius * np.exp(-((x - x0) ** 2 + (y - y0 * 9 / 16) ** 2) / 2 / size ** 2))


def middle(weights):
    """x and y in pixels."""
    assert weights.any()
    return np.array([np.average(axis + 0.5, weights=weights) for axis in np.indices(weights.shape)[::-1]])


def spot(picture):
    green = picture[..., 1]
    assert green.max() > 0.5
    return middle(np.maximum(green - 0.7 * green.max(), 0))


def pinned(x, y):
    """The pixel of a place in the window, by solving for the projective map."""
    equations = []
    for (u, v), (across, down) in zip([(0, 0), (1, 0), (1, 1), (0, 1)], np.reshape(CORNERS, (4, 2))):
        equations += [[u, v, 1, 0, 0, 0, -u * across, -v * across], [0, 0, 0, u, v, 1, -u * down, -v * down]]
    mapped = np.append(np.linalg.solve(equations, CORNERS), 1).reshape(3, 3) @ [x, y, 1]
    return mapped[:2] / mapped[2] * [WIDTH, HEIGHT]


def pair(point):
    return [point["x"], point["y"]]


def sideways(slope):
    """By Snell, for each length that a vertical ray sinks."""
    return np.tan(np.arctan(slope) - np.arcsin(np.sin(np.arctan(slope)) / INDEX))


def test_level_water_sends_no_light(show):
    show.water(np.zeros((36, 64)))
    assert show.draw().max() == 0


def test_a_lens_gathers_light_by_the_ratio_of_areas(show):
    """At a share s of the focal length, a round lens gains 1 / (1 - s)^2, and a ridge 1 / (1 - s)."""
    mound = lens(focus=0.8, size=0.16)
    ridge = np.tile(mound[36], (72, 1))

    def brightness(heights, share):
        show.water(heights)
        show.call("setSettings", {**LIGHT, "depth": 0.8 * share, "caustics": 0.3})
        return show.draw()[71:73, 127:129, 1].mean()

    gained = brightness(mound, 1 / 3)
    assert brightness(ridge, 5 / 9) == pytest.approx(gained, rel=0.03)
    assert brightness(mound, 1) > 1.5 * gained > 2 * brightness(ridge, 1 / 3) > 0
    assert brightness(-mound, 1 / 2) == 0


@pytest.mark.parametrize("floats", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_caustics_lie_where_refracted_rays_fold(show, floats):
    if not floats:
        show.start("WebGL2RenderingContext.prototype.getExtension = () => null;")
        window(show)
    x, depth = np.linspace(0, 0.2, 2001), 1

    def ridge(x):
        return 0.016 * np.exp(-x ** 2 / 2 / 0.04 ** 2)

    fold = -np.min(x + depth * sideways(np.gradient(ridge(x), x))) * WIDTH
    show.call("setSettings", {**LIGHT, "depth": depth, "caustics": 0.2})
    show.water(basin(lambda x, y: ridge(x - 0.5)))
    row = show.draw()[HEIGHT // 2, :, 1]
    if not floats:
        show.start()
    assert fold > 5
    rises = np.diff(row ** 2.2)
    assert [127 - np.argmax(rises), np.argmin(rises) - 127] == pytest.approx([fold, fold], abs=1)


def test_the_floor_s_picture_is_upright_and_displaced_by_snell_s_law(show):
    floor, file = np.zeros((90, 160, 3)), io.BytesIO()
    floor[18:22, 78:82] = 1
    imsave(file, floor, format="png")
    show.server.floor = file.getvalue()
    show.call("setSettings", {"floor": 1, "depth": 1, "caustics": 0, "waterColor": [1, 1, 1], "skyColor": [0, 0, 0]})
    show.water(np.zeros((72, 128)))
    until(lambda: np.median(show.draw()) < 0.2)
    assert spot(show.draw()) == pytest.approx([128, 32], abs=0.5)
    show.water(basin(lambda x, y: 0.1 * x))
    assert spot(show.draw()) == pytest.approx([128 - sideways(0.1) * WIDTH, 32], abs=0.5)


def test_a_floor_that_is_no_picture_is_reported(show):
    show.server.floor = b"words"
    show.page.run("renderer.onproblem = (text) => window.problem = text")
    show.call("setSettings", {"floor": 2})
    assert "floor's picture" in show.page.until("window.problem")


def test_one_mass_of_the_largest_basin_shows_at_its_place(show):
    heights = np.zeros((512, 512))
    heights[130, 381] = 0.005
    window(show, quality=1, crop=[0.7, 0.2, 0.8, 0.3])
    show.water(heights)
    expected = (np.array([381.5, 130.5]) / 512 - [0.7, 0.2]) * 10 * HEIGHT + [(WIDTH - HEIGHT) / 2, 0]
    assert middle(show.draw()[..., 1]) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("place", [(0.45, 0.3), (0.85, 0.7)])
def test_crop_and_keystone_move_the_picture_and_the_touch_alike(show, place):
    window(show, corners=CORNERS, crop=[0.3, 0.1, 1, 0.9])
    show.water(lens(*place))
    pixel = pinned((place[0] - 0.3) / 0.7, (place[1] - 0.1) / 0.8)
    assert spot(show.draw()) == pytest.approx(pixel, abs=0.7)
    assert pair(show.call("fromBasin", *place)) == pytest.approx(pixel)
    assert pair(show.call("toBasin", *pixel)) == pytest.approx(place)
    assert show.call("toBasin", *pinned(-0.02, 0.5)) is None


def test_an_island_in_perspective_is_where_a_touch_finds_it(show):
    y, x = (np.mgrid[:72, :128] + 0.5) / 128
    show.mask(np.hypot(x - 0.75, y - 0.1875) > 0.04)
    show.water(np.zeros((72, 128)))
    window(show, corners=CORNERS)
    pictures = []
    for red in (0, 1):
        show.call("setSettings", {"view": "perspective", "cameraAzimuth": 50, "landColor": [red, 0, 0]})
        pictures.append(show.draw()[..., 0])
    pixel = np.array(pair(show.call("fromBasin", 0.75, 1 / 3)))
    is_near = np.hypot(*(np.indices((HEIGHT, WIDTH)) + 0.5 - pixel[::-1, None, None])) < 9
    assert middle((pictures[1] - pictures[0] > 0.55) & is_near) == pytest.approx(pixel, abs=1.5)
    assert pair(show.call("toBasin", *pixel)) == pytest.approx([0.75, 1 / 3])
    assert pictures[1][:10].max() == 0


def test_a_shore_is_round_and_a_wall_of_one_mass_stays(show):
    y, x = np.mgrid[:18, :32] + 0.5
    show.mask((np.hypot(x - 10, y - 9) > 6) & (x != 25.5))
    show.water(np.zeros((18, 32)))
    show.call("setSettings", {"landColor": [1, 0, 0], "waterColor": [0, 1, 1], "lightElevation": 45})
    is_land = show.draw()[..., 0] > 0.62
    distance = np.hypot(*(np.mgrid[:HEIGHT, :176] + 0.5 - np.array([72, 80])[:, None, None]))
    # The corners of square masses would differ by 8 pixels.
    assert abs(distance[is_land[:, :176]].max() - distance[~is_land[:, :176]].min()) < 3
    assert is_land[:, 204].all()


def test_the_light_of_two_soft_edges_adds_up_to_one(show):
    show.call("setSettings", {})
    show.water(np.zeros((36, 64)))
    whole = show.draw() ** 2.2
    wall = np.zeros_like(whole)
    for left, right, edges in [(0, 0.625, [0, 0, 0.4, 0]), (0.375, 1, [0.4, 0, 0, 0])]:
        window(show, crop=[left, 0, right, 1], corners=[left, 0, right, 0, right, 1, left, 1], edges=edges)
        wall += show.draw() ** 2.2
    assert whole[..., 2].min() > 0.05
    assert wall[..., 2].mean(axis=0) == pytest.approx(whole[..., 2].mean(axis=0), rel=0.03)


def test_it_blends_steps_even_where_the_host_s_clock_starts_again(show):
    first, second = lens(0.3, focus=0.2), lens(0.7, focus=0.2)
    show.water((first + second) / 2, 500)
    halfway = show.draw()
    show.water(first, 1023.875)
    show.draw(1000)
    show.water(second, 0.125)
    before = show.draw(1000)
    assert np.abs(show.draw(1125) - halfway).max() < 0.03 < 0.2 < np.abs(before - halfway).max()
    assert spot(show.draw(2000)) == pytest.approx([0.7 * WIDTH, HEIGHT / 2], abs=0.5)


@pytest.mark.parametrize("flat", [True, False])
def test_a_mass_is_picked_and_dragged_where_it_is_drawn(show, flat):
    window(show, corners=CORNERS, crop=[0.2, 0, 1, 0.8])
    place = [0.5, 0.4, 0 if flat else 0.3]
    show.network([[-2, -2, 0], place], flat=flat)
    pixel = middle(show.draw()[..., 1] > 0.1)
    assert show.call("pickMass", *pixel) == 1
    assert show.call("pickMass", pixel[0] - 50, pixel[1]) == -1
    assert [show.call("dragMass", 1, *pixel)[axis] for axis in "xyz"] == pytest.approx(place, abs=0.02)


def test_cloth_is_a_surface_and_a_link_is_a_line(show):
    square = [[-0.55, 0.55, 0], [0.55, 0.55, 0], [-0.55, -0.55, 0], [0.55, -0.55, 0]]
    show.network(square, columns=2, rows=2, flat=True)
    assert np.sum(show.draw()[..., 2] > 0.15) == pytest.approx((HEIGHT / 2) ** 2, rel=0.06)
    show.network(square, ends=[0, 1], flat=True)
    column = show.draw()[:, WIDTH // 2, 2]
    assert column[35:37].min() > 0.2 and not column[40:].any()


def test_a_lost_context_comes_back_with_the_same_picture(show):
    show.water(lens())
    show.mask(np.arange(64)[None] > 5)
    before = show.draw()
    show.page.run("window.loss = gl().getExtension('WEBGL_lose_context');"
                  "gl().canvas.addEventListener('webglcontextlost', () => setTimeout(() => window.isTold = true));"
                  "loss.loseContext(); renderer.draw(0)")
    show.page.until("window.isTold && renderer.isLost")
    show.page.run("loss.restoreContext()")
    show.page.until("!renderer.isLost")
    assert before.max() > 0.5 and np.array_equal(show.draw(), before)


def test_changes_of_size_leave_nothing_behind_on_the_card(show):
    def cycle():
        for side in (8, 20):
            window(show, quality=1, crop=[0, 0, 1, side / 20])
            show.water(np.ones((side, 16)))
            show.mask(np.eye(side) == 0)
            show.call("draw", 0)
            show.network(np.zeros((side * 60, 3)))
            show.call("draw", 0)

    cycle()
    show.page.run("""window.made = []; const context = gl();
        for (const name in context) {
            const step = name.startsWith("create") ? 1 : name.startsWith("delete") ? -1 : 0, call = context[name];
            if (step) context[name] = (it) => (step > 0 || it ? made.push(step) : 0, call.call(context, it));
        }""")
    cycle()
    made = show.page.run("return made")
    assert made and sum(made) == 0


@pytest.mark.parametrize("screen, costs, best", [(60, [2, 5, 9, 12, 15], 4), (60, [5, 12, 30, 60, 90], 1),
                                                 (30, [2, 5, 9, 12, 60], 3)])
def test_the_quality_settles_at_the_best_that_keeps_up(show, screen, costs, best):
    """A made-up card takes so many milliseconds at each quality, for ten minutes."""
    levels = show.page.run("""const [period, costs] = arguments;
        return import("./render/governor.js").then(({ Governor }) => {
            const governor = new Governor(), frames = costs.map(() => 0);
            for (let now = 0; now < 600e3; now += Math.ceil(costs[governor.level] / period) * period) {
                governor.note(now, true);
                frames[governor.level] += 1;
            }
            return frames;
        })""", 1000 / screen, costs)
    assert levels[best] > 0.95 * sum(levels)
