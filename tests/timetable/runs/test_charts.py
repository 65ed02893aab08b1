from timetable.runs.charts import Series, draw


def test_runs_share_the_axes_and_a_cost_is_drawn_once_the_conflicts_are_gone():
    slow, quick = Series("a", [[0, 3, 5000], [2, 0, 140], [5, 0, 120]], 10), Series("b", [[0, 0, 110]], 5)
    chart = draw([slow, quick], bound=100)
    assert chart.y_ticks == [(214, 100), (167, 110), (120, 120), (73, 130), (26, 140)]
    assert [line.path for line in chart.lines] == ["M200 26H404V120H744V120", "M64 167H404V167"]
    assert (chart.bound, chart.of_conflicts) == (214, False)


def test_until_a_timetable_is_clean_the_conflicts_are_drawn():
    chart = draw([Series("a", [[0, 4, 0], [1, 1, 900]], 2)], seconds=4, bound=500)
    assert (chart.of_conflicts, chart.bound, chart.lines[0].path) == (True, None, "M64 26H234V167H404V167")


def test_a_run_that_is_perfect_at_once_has_a_chart_and_one_without_a_curve_has_none():
    assert draw([Series("a", [[0, 0, 0]], 0)], bound=0).lines[0].end == (64, 214)
    assert draw([Series("a", [], 0)]) is None
