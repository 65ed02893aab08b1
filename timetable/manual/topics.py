"""Which part of the manual explains each page."""

from __future__ import annotations

from fnmatch import fnmatchcase

from django.urls import reverse

# A page of the manual and its heading, then the routes that it explains. The first match counts.
_TOPICS = {
    "tutorial": "term_list term_home",
    "teachers#getting-in": "home sign_in invitation password_*",
    "teachers#saying-when-you-can-teach": "my_availability",
    "teachers#your-week": "my_week",
    "teachers#absences-swaps-and-make-up-lessons": "my_changes",
    "coordinators#start-a-term": "term_new term_settings term_week term_delete bells_* weekset_*",
    "coordinators#availability": "availability availability_many *_availability",
    "coordinators#enter-the-tables": "subject_* area_* teacher_* course_* group_* room_* building_* equipment_*",
    "coordinators#make-the-offer-sheets": "matrix offering_* option_block_* curriculum_sheets",
    "coordinators#accounts": "account_* invite_teachers",
    "coordinators#rules": "rule_*",
    "coordinators#generate-and-publish": "generate",
    "coordinators#working-together": "change_log term_log",
    "spreadsheets": "term_import exchange",
    "spreadsheets#downloads-and-other-programs": "suap_import term_download timetable_download",
    "results": "run timetable",
    "explanations#what-if": "what_if",
    "editing": "versions version_copy draft_*",
    "editing#edit-by-hand": "editor",
    "editing#compare": "compare",
    "editing#publish-and-roll-back": "publish roll_back",
    "editing#generate-again": "regenerate",
    "reports#reports": "term_reports reports",
    "reports#printing": "report school",
    "reports#calendar-feeds": "sharing",
    "days#the-calendar": "term_calendar",
    "days#absences-and-cover": "day day_lesson day_plan day_arrange absence_* step_drop",
    "days#what-teachers-arrange": "day_settings arrangement_answer",
    "days#hours-given": "hours sheet_hours statement",
    "days#who-is-free-and-the-corridor": "who_is_free day_changes",
    "administrators#e-mail": "mail_list",
    "api#tokens": "api_token_*",
}
# Where a teacher, who shares these routes with coordinators, is sent instead.
_FOR_TEACHERS = {
    "coordinators#availability": "teachers#saying-when-you-can-teach",
    **{topic: "teachers#absences-swaps-and-make-up-lessons" for topic in _TOPICS if topic.startswith("days#")},
}


def help_address(route: str, for_teacher: bool = False) -> str | None:
    for topic, patterns in _TOPICS.items():
        if any(fnmatchcase(route, pattern) for pattern in patterns.split()):
            page, mark, anchor = (_FOR_TEACHERS.get(topic, topic) if for_teacher else topic).partition("#")
            return reverse("help", args=[page]) + mark + anchor
    return None
