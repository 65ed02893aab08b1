"""The state school example, entered through the screens alone and in Portuguese."""

from collections import Counter
from dataclasses import replace
from urllib.parse import urlparse

from django.utils import translation
from playwright.sync_api import expect

from solver.check import check
from solver.solution import from_rows
from tests.support.terms import example_problem
from tests.timetable.terms.pages import stored
from timetable.grids.stored import schedule_of
from timetable.models import Term

SCHOOL = example_problem("state-school")
SHIFTS = {"morning": "Manhã", "afternoon": "Tarde", "evening": "Noite"}
PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def pt(words):
    with translation.override("pt-br"):
        return translation.gettext(words)


class Screens:
    """Steps are given in the pages' English words, and done on the Portuguese pages."""

    def __init__(self, page):
        self.page, self.main, self.saved = page, page.locator("main"), 0
        page.on("response", self.count)

    def count(self, response):
        saved = response.request.method == "POST" and response.status == 302
        self.saved += saved and "matrix" not in urlparse(response.url).path

    def menu(self, words):
        self.page.locator(".term-menu").get_by_role("link", name=pt(words), exact=True).click()

    def click(self, words, role="link"):
        self.main.get_by_role(role, name=pt(words), exact=True).first.click()

    def field(self, name):
        return self.main.locator(f'[name="{name}"]')

    def fill(self, **values):
        for name, value in values.items():
            self.field(name).fill(str(value))

    def tick(self, name, *labels):
        for label in labels:
            self.main.locator(f'[data-field="{name}"]').get_by_label(label, exact=True).check()

    def pick(self, name, *names):
        for one in names:
            self.main.locator(f'name-picker:has([name="{name}"]) input').fill(one)
            self.page.keyboard.press("Enter")

    def row(self, table, number, **cells):
        rows = self.main.locator(f'row-list[data-name="{table}"]')
        if rows.locator("tbody tr").count() <= number:
            rows.locator("[data-add]").click()
        for column, value in cells.items():
            cell = self.field(f"{table}-{column}").nth(number)
            cell.select_option(label=value) if column in ("day", "period") else cell.fill(str(value))

    def save(self, words="Save"):
        with self.page.expect_navigation():
            self.click(words, "button")
        expect(self.page.locator("#messages .alert-success")).to_be_visible()

    def several(self, menu, lines):
        self.menu(menu)
        self.click("Add several")
        self.fill(names="\n".join("\t".join("" if cell is None else str(cell) for cell in line) for line in lines))

    def change(self, part, names=None):
        for name in names or [None]:
            self.main.get_by_label(f"Marcar {name}" if name else pt("Tick all"), exact=True).check()
        self.click("Change the ticked", "button")
        self.field(f"change_{part}").check()


def start_the_term(on):
    on.page.goto("/")
    on.click("New term")
    on.main.get_by_role("link", name=pt("State school, in three shifts")).click()
    on.fill(name=SCHOOL.name, starts=SCHOOL.calendar.starts, ends=SCHOOL.calendar.ends)
    on.click("Create the term", "button")
    on.menu("Week and calendar")
    on.click("Name and calendar")
    for number, holiday in enumerate(SCHOOL.calendar.holidays):
        on.row("holidays", number, first=holiday.date, name=holiday.name)
    on.row("follows", 0, date="2027-04-24", day="Quarta")
    on.save()


def enter_the_tables(on):
    taught = [row for row in SCHOOL.subjects if row.area]
    on.several("Subjects", [(row.name, row.area, row.room_kind, row.short) for row in taught])
    on.save()
    on.several("Rooms and equipment", [(r.name, r.kind, r.capacity, r.building, r.at_once) for r in SCHOOL.rooms])
    on.save()
    on.click("Buildings")
    on.click("Sede")
    on.row("distances", 0, to="Anexo", minutes=5)
    on.save()
    for shift, name in SHIFTS.items():
        on.several("Classes", [(row.name, row.size, row.home_room) for row in SCHOOL.groups if shift in row.shifts])
        on.tick("shifts", name)
        on.tick("longer_days", *(("Terça", "Quinta") if shift == "morning" else ()))
        on.save()
    on.menu("Week and calendar")
    on.click("Bells and breaks")
    on.click("New bell schedule")
    on.fill(name="Sexto ano")
    on.pick("classes", "6A", "6B")
    for number in range(6, 11):
        on.row("periods", number, start=SCHOOL.bells[0].periods[number].start, end=SCHOOL.bells[0].periods[number].end)
    on.save()


def enter_the_teachers(on):
    on.several("Teachers", [(row.name,) for row in SCHOOL.teachers])
    on.fill(planning="33%")
    on.save()
    on.change("planning", [row.name for row in SCHOOL.teachers if row.planning_periods])
    on.fill(planning=5)
    on.save()
    for shifts in {row.shifts for row in SCHOOL.teachers} - {()}:
        on.change("shifts", [row.name for row in SCHOOL.teachers if row.shifts == shifts])
        on.tick("shifts", *map(SHIFTS.get, shifts))
        on.save()
    on.menu("Availability")
    for teacher in (row for row in SCHOOL.teachers if row.availability):
        on.click(teacher.name)
        for day, marks in enumerate(teacher.availability):
            for period, mark in enumerate(marks):
                if mark != ".":
                    on.main.locator(f'[data-brush="{mark}"]').click()
                    on.main.locator(f'[data-cell="{day} {period}"]').click()
        on.save()


def cell_text(group, subject):
    sheets = [row for row in SCHOOL.offerings if (row.groups, row.subject) == ((group,), subject)]
    if not sheets:
        return ""
    lessons = sheets[0].lessons
    hours = "1x2" if lessons[0].length == 2 else len(lessons)
    if lessons[-1].weeks == ("A", "B"):
        hours = f"{hours - 1},5"
    return f"{hours} {sheets[0].teachers[0].split()[0]}"


def paste_the_matrix(on):
    on.menu("Matrix")
    groups = [text.split()[0] for text in on.main.locator("th[data-class]").all_inner_texts()]
    subjects = on.main.locator(".matrix tbody th").all_inner_texts()
    table = "\n".join("\t".join(cell_text(group, subject) for group in groups) for subject in subjects)
    on.main.locator(".matrix input").first.evaluate(PASTE, table)
    expect(on.main.locator("#matrix-state")).to_have_text(pt("All saved."))


def enter_the_other_sheets(on):
    for label, hours in (("Eletivas do 1º ano", "1x2"), ("Inglês 1A", "2")):
        options = [row for row in SCHOOL.offerings if row.parallel == label]
        on.click("Option block or split class")
        on.fill(name=label, hours=hours)
        on.pick("groups", *options[0].groups)
        for number, row in enumerate(options):
            room = "Informática" if row.lessons[0].room_kind else "".join(row.lessons[0].rooms or ())
            on.row("options", number, subject=row.subject, teacher=row.teachers[0].split()[0], room=room)
        on.save()
    for subject, half in (
        ("Projeto de Vida", "First half of the term"),
        ("Educação Financeira", "Second half of the term"),
    ):
        on.menu("Subjects")
        on.main.get_by_role("row", name=subject).get_by_role("link").last.click()
        on.change("weeks")
        on.field("weeks").select_option(label=pt(half))
        on.save()
    on.menu("Offer sheets")
    on.click("New meeting")
    on.main.get_by_text(pt("Fixed time or room")).click()
    on.row("single_lessons", 0, lesson=1, day="Quarta", period="11:30")
    on.save()
    on.click("New meeting")
    on.field("all_teachers").uncheck()
    on.tick("teacher_areas", "Ciências da Natureza")
    on.field("weeks").select_option(label="Quinzenal, nas semanas A")
    on.save()


def add_the_rules(on):
    on.menu("Rules")
    on.click("Add a rule")
    on.main.get_by_role("link", name="Física e Química nunca").click()
    on.pick("subjects", "Física", "Química")
    on.save()
    on.click("Add a rule")
    on.main.get_by_role("link", name="Nada de Matemática logo depois").click()
    on.field("param_first").select_option("Educação Física")
    on.field("param_then").select_option("Matemática")
    on.save()


def lessons_of(problem):
    """All that the search is told of each lesson, without the sheets' codes."""
    index = problem.index
    return Counter(
        (
            row.offering.subject,
            row.leaves,
            row.offering.teachers,
            row.offering.parallel,
            row.size,
            row.length,
            row.lesson.weeks,
            row.lesson.at,
            index.fitting_rooms(row),
            row.bells,
        )
        for row in index.lessons
    )


def stop_when_clean(monkeypatch):
    """The search is given ample time, and told to stop at its first timetable without conflicts."""
    from solver import solve

    real = solve.solve

    def stopping(problem, settings, monitor):
        clean, progress, should_stop = [], monitor.progress, monitor.should_stop
        monitor.progress = lambda now: (clean.append(now.hard == 0), progress(now))
        monitor.should_stop = lambda: any(clean) or should_stop()
        return real(problem, settings, monitor)

    monkeypatch.setattr(solve, "solve", stopping)


def test_the_state_school_takes_at_most_25_forms_and_the_matrix(open_page, cast, work, monkeypatch):
    on = Screens(open_page(cast.admin, locale="pt-BR"))
    steps = (start_the_term, enter_the_tables, enter_the_teachers, paste_the_matrix, enter_the_other_sheets)
    for step in (*steps, add_the_rules):
        step(on)
    assert 20 < on.saved <= 25

    term = Term.objects.get()
    problem = stored(term)
    assert lessons_of(problem) == lessons_of(SCHOOL)
    for scope in ("teachers", "groups"):
        names = [row.name for row in getattr(SCHOOL, scope)]
        assert [problem.index.marks(scope, name) for name in names] == [SCHOOL.index.marks(scope, n) for n in names]
    assert [replace(row, shift=SHIFTS[row.shift]) for row in SCHOOL.periods] == list(problem.periods)
    same = ("days", "bells", "calendar", "weeks", "rooms", "distances", "subjects")
    assert [sorted(map(repr, [getattr(problem, n)] if n == "calendar" else getattr(problem, n))) for n in same] == [
        sorted(map(repr, [getattr(SCHOOL, n)] if n == "calendar" else getattr(SCHOOL, n))) for n in same
    ]
    assert {rule.kind for rule in SCHOOL.rules} - {rule.kind for rule in problem.rules} == {"adjacent_if_same_day"}

    stop_when_clean(monkeypatch)
    on.menu("Generate")
    on.fill(seconds=300)
    on.click("Generate", "button")
    on.page.wait_for_url("**/runs/*/")
    work()
    expect(on.main.locator("table").get_by_text("Matemática").first).to_be_visible()
    assert check(problem, from_rows(problem, term.timetables.get().lessons)).hard == 0

    marks = schedule_of(term.timetables.get()).marks
    assert not marks.musts and not marks.unstaffed
    for wish in marks.wishes:
        assert wish.kind not in ("subject_rank", "fairness") and "marked available" not in wish.text.say(), wish.text
    expect(on.main.locator("#overview")).to_contain_text(pt("Teachers' gaps"))
