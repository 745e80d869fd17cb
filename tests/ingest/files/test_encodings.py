import pytest

from bikemeet_ingest import InputError
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.encodings import Text
from support.trip_files import as_csv, read, rides, write


def lines_of(tmp_path, content, code_page=None):
    return list(Text(File("a.csv", write(tmp_path / "a.csv", content)), code_page).lines())


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((form, "Töölö") for form in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        ("cp1251", "Площадь Революции, улица Большая Дмитровка, Театральный проезд"),
        ("cp1250", "Plac Społeczny, Dworzec Główny, Świdnicka, Żeromskiego, Łąka Mazurska"),
    ],
)
def test_encodings_are_recognised(tmp_path, encoding, name):
    assert lines_of(tmp_path, f"id,name\r\n1,{name}".encode(encoding))[1] == f"1,{name}\n"


def test_a_stray_byte_spares_the_utf8_beside_it(tmp_path):
    assert lines_of(tmp_path, "Töölö,".encode() + b"Caf\xe9\r") == ["Töölö,Café\n"]


def test_a_given_code_page_is_obeyed(tmp_path):
    assert lines_of(tmp_path, "Čára".encode("cp1250"), "cp1250") == ["Čára\n"]


def test_a_guess_is_reported_with_a_word_to_check_even_far_into_the_file(tmp_path):
    text = as_csv(rides(600)).replace("é", "e") + as_csv(rides(3, first=600)).partition("\n")[2]
    reading = read(write(tmp_path / "a.csv", text.encode("cp1252")))
    assert reading.stations.loc["3", "name"] == "Café du Pont, Sud"
    assert "read as cp1252. If 'Café' looks wrong, pass --encoding" in reading.warned


@pytest.mark.parametrize("rows_before", [0, 600])
def test_a_line_over_the_limit_is_refused(tmp_path, rows_before):
    text = as_csv(rides(rows_before)) + "x" * 1_000_001 + "\n"
    with pytest.raises(InputError, match=r"a\.csv: a line is longer than the limit of 1 MB"):
        read(write(tmp_path / "a.csv", text))
