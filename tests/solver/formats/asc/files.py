"""Invented aSc and SUAP files."""

from collections import Counter
from xml.etree import ElementTree

from solver.formats import read_problem

SCHOOL = """<?xml version="1.0" encoding="windows-1252"?>
<timetable importtype="database" options="groupstype1,decimalseparatordot">
<periods>
<period name="0" period="3" starttime="7:30" endtime="8:20"/>
<period name="1" period="4" starttime="8:20" endtime="9:10"/>
<period name="2" period="5" starttime="9:30" endtime="10:20"/>
</periods>
<daysdefs>
<daysdef id="any" name="Qualquer dia" days="10,01"/>
<daysdef id="mon" name="Segunda" days="10"/>
<daysdef id="tue" name="Terça" days="01"/>
</daysdefs>
<weeksdefs>
<weeksdef id="all" name="Todas" weeks="11"/>
<weeksdef id="either" name="Qualquer" weeks="10,01"/>
<weeksdef id="odd" name="Semana ímpar" short="Ímpar" weeks="10"/>
</weeksdefs>
<termsdefs>
<termsdef id="year" name="Ano" terms="1"/>
</termsdefs>
<subjects>
<subject id="S1" name="Matemática" short="MAT"/>
<subject id="S2" name=" Inglês "/>
<subject id="S3" name="Educação Física" short="EF"/>
<subject id="S4" name="Arte"/>
</subjects>
<teachers>
<teacher id="T1" name="Ana" email="ana@example.org" color="#FF0000"/>
<teacher id="T2" name="" firstname="Beto" lastname="Sá"/>
<teacher id="T3" name="Ana" short="AL"/>
</teachers>
<buildings>
<building id="B1" name="Sede"/>
</buildings>
<classrooms>
<classroom id="R1" name="Sala 1" capacity="40" buildingid="B1"/>
<classroom id="R2" name="Sala 2" capacity="*" buildingid="*"/>
</classrooms>
<classes>
<class id="C1" name="1A"/>
<class id="C2" name="1B"/>
</classes>
<groups>
<group id="G0" classid="C1" name="Turma" entireclass="1" divisiontag="0" studentcount="30"/>
<group id="G1" classid="C1" name="G1" entireclass="0" divisiontag="1"/>
<group id="G2" classid="C1" name="G2" entireclass="0" divisiontag="1"/>
<group id="G3" classid="C1" name="Meninos" entireclass="0" divisiontag="2"/>
<group id="G4" classid="C1" name="Meninas" entireclass="0" divisiontag="2"/>
<group id="G5" classid="C2" name="Turma" entireclass="1" divisiontag="0"/>
<group id="G6" classid="C2" name="G1" entireclass="0" divisiontag="1"/>
</groups>
<lessons>
<lesson id="L1" subjectid="S1" classids="C1,C2" groupids="G0,G5" teacherids="T1" classroomids="R1,R2"
 periodspercard="2" periodsperweek="3.0" daysdefid="any" weeksdefid="all" termsdefid="year"/>
<lesson id="L2" subjectid="S2" classids="C1" groupids="G1" teacherids="T2" periodsperweek="1.0" weeksdefid="all"/>
<lesson id="L3" subjectid="S2" classids="C1" groupids="G2" teacherids="T3" periodsperweek="1.0" weeksdefid="all"/>
<lesson id="L4" subjectid="S3" classids="C1" groupids="G3" teacherids="T2,T3" classroomids="R1"
 periodspercard="2" periodsperweek="1.0" daysdefid="tue" weeksdefid="either"/>
<lesson id="L5" subjectid="S4" classids="C1" groupids="G0" periodsperweek="0.5" weeksdefid="odd"/>
</lessons>
<cards>
<card lessonid="L1" period="3" days="10" weeks="11" terms="1" classroomids="R2"/>
<card lessonid="L1" period="4" days="10" weeks="11" terms="1" classroomids="R2"/>
<card lessonid="L2" period="5" days="10" weeks="11" terms="1"/>
<card lessonid="L3" period="5" days="10" weeks="11" terms="1"/>
<card lessonid="L4" period="3" days="01" weeks="01" terms="1" classroomids="R1,R2"/>
<card lessonid="L4" period="4" days="01" weeks="01" terms="1" classroomids="R1,R2"/>
<card lessonid="L5" period="3" days="01" weeks="10" terms="1"/>
</cards>
</timetable>
"""

OLD_SCHOOL = """<timetable importtype="database" options="idprefix:XML">
<days><day day="0" name="Понеділок"/><day day="1" name="Вівторок"/></days>
<periods><period period="1"/><period period="2"/><period period="3"/></periods>
<teachers><teacher id="*1" name="Олена"/></teachers>
<classes><class id="*1" name="5-А"/></classes>
<subjects><subject id="*1" name="Праця"/></subjects>
<lessons>
<lesson id="*1" classids="*1" subjectid="*1" teacherids="*1" periodspercard="2" periodsperweek="2.0" weeks="1"/>
<lesson id="*2" classids="*1" subjectid="*1" teacherids="*1" periodspercard="1" periodsperweek="0.5" weeks="01"/>
</lessons>
<cards><card lessonid="*1" day="1" period="2"/><card lessonid="*2" day="0" period="1"/></cards>
</timetable>
"""

SUAP = """<?xml version="1.0" encoding="UTF-8"?>
<timetable importtype="database" options="idprefix:SUAP">
<periods>
<period period="1" starttime="07:00" endtime="07:45"/>
<period period="2" starttime="07:45" endtime="08:30"/>
<period period="7" starttime="13:00" endtime="13:45"/>
</periods>
<teachers><teacher id="501" name="Ana Lima"/><teacher id="502" name="Beto Sá"/></teachers>
<classrooms><classroom id="71" name="Sala 1"/><classroom id="72" name="Sala 2"/></classrooms>
<classes><class id="31" name="INFO1"/><class id="32" name="INFO2"/></classes>
<subjects>
<subject id="9001" name="Matemática" short="TIN.0001
INFO1"/>
<subject id="9002" name="Matemática" short="TIN.0001
INFO2"/>
<subject id="9003" name="Redes" short="TIN.0007"/>
</subjects>
</timetable>
"""


def read(text, *changes):
    """`changes` are pairs of a text of the file and what replaces it."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return read_problem("a.xml", text.encode("cp1252" if "windows-1252" in text else "utf-8"))


def rows(data, table):
    return [row.attrib for row in ElementTree.fromstring(data).findall(f"{table}/*")]


def cards(data):
    """Each card of a 2012 file, by ids and clock times, read without Quadro's reader."""
    lessons, groups = ({row["id"]: row for row in rows(data, table)} for table in ("lessons", "groups"))
    starts = {row["period"]: row["starttime"].zfill(5) for row in rows(data, "periods")}

    def listed(row, column):
        return frozenset(filter(None, row.get(column, "").split(",")))

    def who(lesson):
        own = (groups[key] for key in listed(lesson, "groupids"))
        return frozenset((row["classid"], row["entireclass"] == "1" or row["name"]) for row in own)

    return Counter(
        (
            lesson["subjectid"],
            who(lesson),
            listed(lesson, "teacherids"),
            listed(card, "classroomids"),
            card["days"],
            starts[card["period"]],
            card["weeks"],
            card["terms"],
        )
        for card in rows(data, "cards")
        for lesson in [lessons[card["lessonid"]]]
    )
