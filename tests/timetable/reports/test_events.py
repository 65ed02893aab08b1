from tests.timetable.reports.school import plain_school, printout, school, texts


def test_events_run_in_order_of_time_and_lessons_without_one_follow():
    events, unplaced = printout("events", school({("math", 2): None})).sections
    assert texts(events) == [
        ["Day", "Time", "Subject", "Classes", "Teachers", "Room", "Places", "Equipment"],
        ["Segunda", "07:30–09:10", "Matemática", "1A", "Ana", "Sala 2", "30", ""],
        ["Segunda", "13:00–13:50", "Reunião", "", "Bento, Célia", "Hall", "", ""],
        ["Terça", "09:30–10:20", "Arte", "1B", "Ana", "Sala 10", "20", ""],
        ["Quarta", "07:30–09:10", "Química", "1A-x", "Bento", "Lab", "15", "Projetor"],
        ["Quarta", "08:20–10:20", "Química", "1A-y", "Célia", "Sala 10", "15", "Projetor"],
    ]
    assert texts(unplaced)[1:] == [["Matemática", "1A", "1"]]


def test_a_school_without_rooms_gets_no_empty_columns():
    assert texts(printout("events", plain_school("A")).sections[0])[0] == [
        "Day",
        "Time",
        "Subject",
        "Classes",
        "Teachers",
    ]


def test_equipment_is_counted_by_unit_and_period():
    summary, projectors, users = printout("equipment").sections
    assert texts(summary)[1:] == [["Projetor", "2", "2", "3", "13%", "0"], ["Van", "1", "0", "0", "0%", "0"]]
    assert [row[3] for row in texts(projectors)[1:]] == ["1", "2", "1", "", ""]
    assert [row[3] for row in texts(users)[1:]] == ["1A-x", "1A-y"]


def test_a_shortage_is_marked():
    summary, projectors, _ = printout("equipment", school(equipment=[{"name": "Projetor"}])).sections
    assert texts(summary)[1] == ["(!) Projetor", "1", "2", "3", "27%", "1"]
    assert texts(projectors)[2][3] == "(!) 2"


def test_a_report_with_nothing_to_show_says_so():
    (section,) = printout("equipment", plain_school("A")).sections
    assert (section.rows, section.note) == ([], "This timetable has nothing for this report.")
