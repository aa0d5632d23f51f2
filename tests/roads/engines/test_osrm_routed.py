import httpx
import numpy as np
import pytest

from solver.case.problems import InputError
from solver.roads.source import with_road_travel
from tests.support.tiny_town import town


def test_the_servers_negative_distances_are_taken(osrm):
    # Sites a metre apart, which OSRM times alike when they fall within one tenth of a second.
    shops = {f"s{n}": (0.1 + n * 0.00105, 1.002) for n in range(98)}
    case = town(**shops)
    places = ";".join(f"{site.lon},{site.lat}" for site in case.sites)
    reply = httpx.get(f"{osrm}/table/v1/driving/{places}?annotations=distance", trust_env=False).json()
    assert np.min(reply["distances"]) < -1

    assert with_road_travel(case, osrm).legs.km.min() == 0


@pytest.mark.parametrize("path", ["/osrm", "/table/v1/driving", "/route/v1", "/table"])
def test_a_wrong_path_blames_the_address(osrm, path):
    with pytest.raises(InputError, match="runs OSRM, but not at this path") as raised:
        with_road_travel(town(shop=(1.8, 0)), osrm + path)
    assert "map" not in str(raised.value)


def test_a_table_beyond_the_servers_limit_is_whole(osrm):
    case = with_road_travel(town(**{f"s{n}": (n / 60, 1) for n in range(1, 111)}), osrm)
    assert case.leg("s110", "s2")[1] == pytest.approx(108 / 60, rel=0.02)
