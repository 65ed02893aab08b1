from tests.timetable.reports.school import printout, school, texts


def test_the_heat_map_counts_open_rooms_and_a_combined_room_by_its_parts():
    week, rooms = printout("occupancy").sections
    assert texts(week)[2] == ["08:20–09:10", "50% / 1 of 2", "0% / 0 of 3", "100% / 2 of 2"]
    assert texts(week)[4][1] == "67% / 2 of 3"
    assert [cell.colour for cell in week.rows[2][1:]] == ["#ffe8a3", "#ffffff", "#f48468"]
    assert texts(rooms) == [
        ["Room", "Periods", "Segunda", "Terça", "Quarta", "Morning", "Afternoon", "Week"],
        ["Lab", "2", "0%", "0%", "40%", "25%", "0%", "14%"],
        ["Sala 2", "4", "60%", "20%", "–", "50%", "25%", "40%"],
        ["Sala 10", "4", "20%", "20%", "40%", "33%", "17%", "27%"],
    ]


def test_free_rooms_say_for_how_long_and_the_others_say_why_not():
    free, taken = printout("free-rooms", time=(0, 1)).sections
    assert free.title == "Free rooms: Segunda, 08:20–09:10"
    assert texts(free)[1:] == [["Sala 10", "classroom", "40", "08:20–10:20"]]
    assert [(row[0], row[-1]) for row in texts(taken)[1:]] == [
        ("Hall", "Matemática · 1A · Ana · Sala 2"),
        ("Lab", "Reserved: Pintura"),
        ("Sala 2", "Matemática · 1A · Ana"),
    ]


def test_a_closed_part_closes_its_combined_room_and_a_break_closes_all():
    free, _ = printout("free-rooms", time=(2, 4)).sections
    assert [row[0] for row in texts(free)[1:]] == ["Lab", "Sala 10"]
    assert printout("free-rooms", school(breaks=[[2, 4]]), time=(2, 4)).sections[0].note == "0 of 4"
