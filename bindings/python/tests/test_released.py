"""What a release let people write and store still works. Run this file to record a release."""

import inspect
import pickle
from pathlib import Path

import phcurves as ph
import pytest

RELEASED = Path(__file__).parent / "released"
POINTS = [(0, 0, 0), (4, 1, 0), (6, 5, 2), (3, 8, 3)]


def facts_of_call(name, function):
    """Each argument's place and default, and which arguments a call must have."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:
        return
    for index, parameter in enumerate(parameters):
        place = "*" if parameter.kind is parameter.KEYWORD_ONLY else index
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name} {place} {parameter.name}{default}"
    yield f"{name} needs {sum(each.default is each.empty for each in parameters)}"


def facts():
    for name in ph.__all__:
        yield name
        item = getattr(ph, name)
        if callable(item):
            yield from facts_of_call(name, item)
        members = vars(item) if inspect.isclass(item) else {}
        for member in (member for member in members if not member.startswith("_")):
            yield f"{name}.{member}"
            if callable(method := getattr(item, member)):
                yield from facts_of_call(f"{name}.{member}", method)


def test_the_released_names_and_arguments_are_whole():
    released = set((RELEASED / "api.txt").read_text().splitlines())
    assert "fit 1 closed=False" in released
    assert sorted(released - set(facts())) == []


@pytest.mark.parametrize("file", sorted(RELEASED.glob("*.pickle")), ids=lambda file: file.stem)
def test_released_pickles_open(file):
    path, drawing = pickle.loads(file.read_bytes())
    assert path.nearest(POINTS).separation.max() <= 0.1
    assert path.point_distances[-1] == pytest.approx(path.length)
    assert (drawing.unit, drawing.length) == ("mm", pytest.approx(12))


if __name__ == "__main__":
    (RELEASED / "api.txt").write_text("".join(f"{fact}\n" for fact in sorted(facts())))
    triangle = ph.polyline([(0, 0), (4, 0), (4, 3)], closed=True)
    shapes = (ph.fit(POINTS, within=0.1), ph.Drawing([triangle], "mm"))
    (RELEASED / f"{ph.__version__}.pickle").write_bytes(pickle.dumps(shapes, protocol=4))
