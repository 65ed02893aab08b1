"""Who may use each route. A route that is missing here fails the walk.

`args` names the route's arguments by the keys of `school.build`, or gives one after "=". The teacher, class,
course, sheet, run and draft are the `teacher`'s and the `coordinator`'s own, and the collection is open.
"""

from tests.timetable.walk.walking import ADMIN, ANYONE, MEMBERS, OWNERS, PLANNERS, Route
from timetable.reports.catalogue import REPORTS

AND_TEACHER = PLANNERS | {"teacher"}
IN_HAND = "seen={seen}&lesson=0"


def _table(record, adds=ADMIN, edits=ADMIN, several=False):
    return [
        Route(f"{record}_list", "term", get=PLANNERS),
        Route(f"{record}_new", "term", get=adds, post=adds),
        Route(f"{record}_edit", f"term {record}", get=PLANNERS, post=edits),
        Route(f"{record}_delete", f"term {record}", get=edits & adds, post=edits & adds),
        *([Route(f"{record}_several", "term", get=ADMIN, post=ADMIN)] if several else []),
    ]


ROUTES = [
    Route("home", get=MEMBERS),
    Route("health", query="only=database", get=ANYONE),
    Route("set_language", get=ANYONE, post=ANYONE),
    # Accounts
    Route("sign_in", get=ANYONE, post=ANYONE),
    Route("sign_out", post=ANYONE),
    Route("password_change", get=MEMBERS, post=MEMBERS),
    Route("password_reset", get=ANYONE, post=ANYONE),
    Route("password_reset_confirm", "uid reset", get=ANYONE, post=ANYONE),
    Route("invitation", "invitation", get=ANYONE, post=ANYONE),
    Route("account_list", get=ADMIN),
    Route("account_new", get=ADMIN, post=ADMIN),
    Route("account_edit", "account", get=ADMIN, post=ADMIN),
    Route("account_invite", "account", post=ADMIN),
    Route("account_revoke", "account", post=ADMIN),
    Route("mail_list", get=ADMIN, post=ADMIN),
    Route("invite_teachers", "term", get=ADMIN, post=ADMIN),
    Route("change_log", get=ADMIN),
    Route("term_log", "term", get=PLANNERS),
    # Terms and their tables
    Route("term_list", get=PLANNERS),
    *(Route("term_new", query=query, get=ADMIN, post=ADMIN) for query in ("", "start=university", "start=copy")),
    Route("term_home", "term", get=PLANNERS),
    Route("term_settings", "term", get=PLANNERS, post=ADMIN),
    Route("term_week", "term", get=PLANNERS, post=ADMIN),
    Route("term_delete", "term", get=ADMIN, post=ADMIN, data="sure=on"),
    *_table("subject", several=True),
    *_table("area"),
    *_table("teacher", several=True),
    *_table("course", edits=OWNERS),
    *_table("group", adds=PLANNERS, edits=OWNERS, several=True),
    *_table("room", several=True),
    *_table("building"),
    *_table("equipment"),
    *_table("offering", adds=PLANNERS, edits=OWNERS),
    *_table("bells"),
    *_table("weekset"),
    *(Route(f"{name}_many", "term", post=ADMIN, data=f"ids={{{name}}}") for name in ("subject", "teacher", "room")),
    *(Route(f"{name}_many", "term", post=OWNERS, data=f"ids={{{name}}}") for name in ("group", "offering")),
    Route("offering_new", "term", "meeting", get=PLANNERS, post=PLANNERS),
    Route("option_block_new", "term", get=PLANNERS, post=PLANNERS),
    Route("option_block_edit", "term offering", get=PLANNERS, post=OWNERS),
    Route("matrix", "term", get=PLANNERS, post=PLANNERS),
    Route("matrix_totals", "term", post=PLANNERS),
    Route("curriculum_sheets", "term", post=OWNERS, data="group={group}"),
    # Availability and rules
    Route("my_availability", get=MEMBERS),
    Route("availability", "term", get=PLANNERS),
    Route("availability_many", "term", get=PLANNERS, post=PLANNERS),
    Route("availability_many", "term", "table=rooms", get=ADMIN, post=ADMIN),
    Route("collection", "term", post=ADMIN),
    Route("teacher_availability", "term teacher", get=AND_TEACHER, post=AND_TEACHER),
    Route("teacher_availability", "term colleague", get=PLANNERS, post=PLANNERS),
    Route("group_availability", "term group", get=PLANNERS, post=OWNERS),
    Route("room_availability", "term room", get=PLANNERS, post=ADMIN),
    Route("rule_list", "term", get=PLANNERS),
    *(Route("rule_new", "term", query, get=ADMIN, post=ADMIN) for query in ("", "kind=spread", "kind=keep_previous")),
    Route("rule_edit", "term rule", get=PLANNERS, post=ADMIN),
    Route("rule_many", "term", post=ADMIN, data="action=delete&all=2"),
    # Runs
    Route("generate", "term", get=PLANNERS, post=ADMIN),
    Route("regenerate", "term", get=PLANNERS, post=PLANNERS),
    Route("run", "run", get=PLANNERS),
    Route("run", "queued_run", get=PLANNERS),
    Route("run_progress", "queued_run", get=PLANNERS),
    Route("run_stop", "queued_run", post=OWNERS),
    Route("run_relax", "run =0", post=PLANNERS),
    *(
        Route("what_if", "term", f"question={name}", get=PLANNERS, post=PLANNERS)
        for name in ("time_off", "rule", "room")
    ),
    # Versions and the editor
    *(Route("timetable", "draft", f"by={by}", get=PLANNERS) for by in ("groups", "teachers", "rooms", "master")),
    Route("timetable", "published", get=PLANNERS),
    Route("versions", "term", get=PLANNERS),
    Route("compare", "term", get=PLANNERS),
    Route("draft_new", "term", post=PLANNERS),
    Route("version_score", "draft", get=PLANNERS),
    Route("matter_more", "draft", post=ADMIN, data="figure=lone_lessons"),
    Route("version_copy", "published", get=PLANNERS, post=PLANNERS),
    Route("draft_rename", "draft", get=OWNERS, post=OWNERS),
    Route("draft_delete", "draft", post=OWNERS),
    Route("publish", "draft", get=ADMIN, post=ADMIN),
    Route("roll_back", "published", get=ADMIN, post=ADMIN),
    *(Route("editor", "draft", query, get=PLANNERS) for query in ("", "view=board&conflict=1")),
    Route(
        "editor_replan",
        "draft",
        "seen={seen}&value={replan}",
        get=PLANNERS,
        post=OWNERS,
        data="seen={seen}&value=0",
        refusal=409,
    ),
    Route("editor_edit", "draft", post=OWNERS, data=f"action=park&{IN_HAND}", refusal=409),
    *(
        Route(f"editor_{part}", "draft", IN_HAND, get=PLANNERS)
        for part in ("hints", "chains", "rooms", "teachers", "weeks")
    ),
    # Reports and readers
    Route("term_reports", "term", get=PLANNERS),
    Route("reports", "published", get=PLANNERS),
    *(Route("report", f"published ={slug}", get=PLANNERS) for slug in REPORTS),
    Route("my_week", get=MEMBERS),
    Route("sharing", "term", get=PLANNERS),
    Route("public_link_switch", "term", post=ADMIN, data="action=revoke"),
    Route("feed_switch", "term =teachers teacher", post=ADMIN | {"teacher"}, data="action=revoke"),
    Route("feed_switch", "term =groups group", post=OWNERS, data="action=create"),
    Route("feed", "feed", get=ANYONE),
    Route("public_classes", "link", get=ANYONE),
    Route("public_class", "link group", get=ANYONE),
    Route("public_feed", "link group", get=ANYONE),
    # Files and the API
    Route("term_import", get=ADMIN, post=ADMIN),
    Route("exchange", "term", get=PLANNERS, post=PLANNERS),
    Route("spreadsheet_template", "term", get=PLANNERS),
    *(Route("term_download", f"term ={extension}", get=PLANNERS) for extension in ("json", "fet")),
    *(Route("timetable_download", f"draft ={extension}", get=PLANNERS) for extension in ("json", "asc", "suap")),
    Route("suap_import", "term", get=ADMIN, post=ADMIN),
    Route("api_token_list", get=PLANNERS, post=PLANNERS),
    Route("api_token_revoke", "api_token", post=OWNERS, refusal=404),
    Route("api:api-root"),
    Route("api:openapi-view", get=PLANNERS),
    Route("api:openapi-json", get=PLANNERS),
    Route("api:terms", get=PLANNERS, post=ADMIN, bearer=True),
    Route("api:document", "term", get=PLANNERS, put=PLANNERS, bearer=True),
    Route("api:timetable", "term", get=PLANNERS, bearer=True),
    Route("api:suap", "term", put=ADMIN, bearer=True),
    Route("api:timetable_file", "draft", get=PLANNERS, bearer=True),
    Route("api:runs", "term", post=PLANNERS, bearer=True),
    Route("api:run", "run", get=PLANNERS, bearer=True),
    Route("api:run_stop", "queued_run", post=OWNERS, bearer=True),
]
