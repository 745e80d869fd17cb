import pytest

from bikemeet_ingest.stations.depots import is_public
from support.trip_files import TOWN, read, town_table, town_trips

TRIPS = town_trips("station_id").assign(bike_id=7)


def marked(usual, crew):
    return [crew] * 4 + [usual] * 26


@pytest.mark.parametrize(
    "columns",
    [
        {"usertype": marked("Subscriber", "Maintenance")},
        {"member_casual": marked("member", " STAFF")},
        {"MembershipType": "Annual", "UserRole": marked("RFID Card Member", "Maintenance")},
        {"trip_type": marked("rental", "Rebalancing")},
        {"usertype": "Customer", "is_relocation": marked(False, True)},
    ],
    ids=lambda columns: list(columns)[-1],
)
def test_the_crews_moves_are_dropped_and_neither_docks_nor_bikes_see_them(columns):
    reading, riders = read(TRIPS.assign(**columns)), read(TRIPS[4:])
    assert reading.dropped == {"staff": 4}
    assert (reading.od, reading.events) == (riders.od, riders.events)


def test_the_staff_of_a_campus_are_riders():
    assert read(TRIPS.assign(user_type=marked("Student", "Staff"))).dropped == {}


@pytest.mark.parametrize(
    "name",
    [
        *("Springfield BCycle Warehouse", "Bike Share Operations Workshop 2", "Warehouse - East"),
        *("Service Van", "Van 3", "Rebalancing Truck B", ".SAMOCHÓD 12", "Werkstatt", "BIKE 77000"),
    ],
)
def test_warehouses_vans_and_loose_bikes_are_not_public(name):
    assert not is_public("7", name)


@pytest.mark.parametrize(
    "name",
    [
        *("Spaghetti Warehouse", "Warehouse District", "Van Ness Ave", "Food Truck Park"),
        *("Bike Hub 2", "Joe's Bike Shop", "#1 Main St", "Service Rd & 5th", "Van Buren 12"),
    ],
)
def test_places_that_only_sound_so_are_public(name):
    assert is_public("7", name)


def test_a_warehouse_is_public_if_it_is_on_the_map():
    town = [*TOWN, ("9", "Tobacco Warehouse", 48.85, 2.35, 9)]
    trips = town_trips("station_name", town=town)
    assert read(trips, stations=town_table(town)).dropped == {}
    assert read(trips, stations=town_table()).dropped == {"not_public": 12}


def test_houstons_crew_and_warehouse_are_left_out(real_data):
    reading = read(real_data / "houston")
    assert reading.dropped["staff"] == 5_380
    assert reading.data.not_public == ["Houston B-cycle Warehouse"]
