"""What a header's words may mean, in English and Portuguese. The cells below it settle which meaning is right."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from timetable.exchange.spreadsheets.lexicon import word_set
from timetable.exchange.spreadsheets.words import fold

_TEACHER = (
    r"prof(?:s|a|essor|essora|essores|essoras)?|docentes?|teachers?|instructors?|lecturers?|tutors?|regentes?"
    r"|educadora?|instrutora?|ministrantes?|staff|faculty|servidora?"
)
_CLASS = r"turmas?|class(?:es?)?|groups?|grupos?|cohorts?|form"
_SUBJECT = r"disciplinas?|disc|materias?|componentes?|subjects?|uc|unidades? curricular(?:es)?|modules?|unit"
_COURSE = r"cursos?|courses?|programme|program|programa|habilitacao|degree"
_ROOM = r"salas?|rooms?|local|ambiente|espaco|location|venue|onde|where"
_CODE = r"cd|cod|codigo|code|id|sigla|matricula|siape|abreviatura|abbreviation"
_WEEKLY = r"seman(?:a|al|ais)|week|weekly|chs|sem"
_COUNTS = r"aulas|lessons|periods|tempos|h a|ha|hora aula|horas aula|encontros|sessions"
_HOURS = r"ch|c h|cargas?|horas|hours|hrs|hs|load|workload|jornada|qtde?|qtdade|quantidade|qty|chs"
_CREDITS = r"creditos?|credits?|creds?|cr"
_CANNOT = (
    r"indispon\w+|nao (?:\w+ )?(?:pode\w*|posso|dispon\w+|vem|trabalha|quer)|restric\w+|imped\w+|folgas?|bloque\w+"
    r"|ocupad\w+|unavailab\w+|not (?:be )?(?:available|able|free)|can ?not|can t|blocked|busy|days? off"
)
_AVOID = r"evitar?|prefere nao|avoid|rather not"
_PREFER = r"prefer\w+"
_CAN = r"dispon\w+|pode\w*|posso|livres?|availab\w+|can|free|trabalha|works?|working"

# The first that matches gives the meanings, likeliest first.
_RULES = tuple(
    (re.compile(rf"\b(?:{pattern})\b"), tuple(meanings.split()))
    for pattern, meanings in (
        (r"carimbo|timestamp|data hora|enviado em|submitted|hora de conclusao|completion time", "timestamp ignore"),
        (r"e ?mail|correio", "email ignore"),
        (r"^unidade(?: escolar| de ensino)?$|^(?:polo|municipio|diretoria|semanas|weeks|faltas)$", "ignore"),
        (r"^(?:n|no|num|numero|qtde?|quantidade|total|number) (?:de |of )?(?:turmas|classes)$", "ignore"),
        (r"obs|observac\w+|notes?|coment\w+|comments?|remarks?", "note"),
        (
            r"cpf|rg|telefone|celular|whatsapp|phone|assinatura|nascimento|endereco|letivo|coordenadora?|coordinator"
            r"|diretora?|ementa|requisitos?|prerequisites?|formacao|titulacao|vinculo|cargo|regime|lotacao|campus"
            r"|escola|school|modalidade|pontuacao|data|date",
            "ignore",
        ),
        (rf"(?:{_CODE})\b.*\b(?:{_TEACHER}|{_COURSE}|{_ROOM})(?<!course)|(?:{_TEACHER}) (?:{_CODE})", "ignore"),
        (rf"(?:{_CODE})\b.*\b(?:{_CLASS})|(?:{_CLASS}) (?:{_CODE})", "class_code"),
        (r"^(?:id|matricula|siape)$|^(?:n|no|nr|num|numero|item|ordem|seq)$", "number"),
        (_CODE, "code"),
        (r"min|minim[ao]s?|minimum", "min_hours ignore"),
        (r"vagas?|places|seats|capacidade|capacity|cap|lugares", "size ignore"),
        (r"alunos?|estudantes|students|matriculados|enrolled|enrol?lment|size", "students ignore"),
        (r"max|maxim[ao]s?|maximum", "max_hours ignore"),
        (rf"(?:tipo|type|kind)\b.*\b(?:{_ROOM})|(?:{_ROOM}) (?:type|kind)", "room_kind"),
        (rf"{_CANNOT}|{_AVOID}|{_PREFER}|{_CAN}", "mark free_times"),
        (r"dias?|days?|weekday", "day times ignore"),
        (r"turnos?|shifts?", "shift ignore"),
        (r"blocos|blocks|divisao|split|geminad\w+", "blocks ignore"),
        (r"duracao|duration|length", "length ignore"),
        (r"^(?:total|soma|sum|totais)$|total (?:geral|por \w+)", "total"),
        (
            rf"{_COUNTS}|{_HOURS}|{_CREDITS}|^(?:{_WEEKLY})$|(?:por|per) (?:semana|week)|teoricas?"
            r"|praticas?",
            "hours",
        ),
        (r"inicio|start|starts|begin|entrada|^(?:de|das|from)$", "start period timestamp ignore"),
        (r"fim|termino|end|ends|finish|saida|^(?:ate|to|until)$", "end ignore"),
        (r"horarios?|hora|time|times|schedule|quando|when|slots?|timeslot", "times start period shift day ignore"),
        (r"(?:situacao|status|tipo|type) (?:d[aeo] )?(?:turma|docente|professor|disciplina|componente)", "ignore"),
        (r"periodo|period", "shift period_or_grade"),
        (r"(?:class|subject|course) (?:teacher|instructor)", "teacher"),
        (r"substitut[oae]s?|em exercicio|acting", "substitute"),
        (rf"(?:{_SUBJECT}) (?:e |and )?(?:{_TEACHER})|(?:{_TEACHER}) (?:e |and )?(?:{_SUBJECT})", "cell"),
        (r"(?:serie|ano|year|grade) (?:e |and )?(?:turma|class|group)", "class"),
    )
)
_NAMES = tuple(
    (re.compile(rf"\b(?:{pattern})\b"), meaning)
    for pattern, meaning in (
        (_TEACHER, "teacher"),
        (_CLASS, "class"),
        (_SUBJECT, "subject"),
        (_COURSE, "course"),
        (_ROOM, "room"),
        (r"sections?|secao|^(?:(?:n|no|numero) (?:do )?)?diario$", "section"),
        (r"series?|ano|year|grade|semestre|semester|modulo|fase|etapa|term", "grade"),
        (r"areas?|departamento|department|eixo", "area"),
    )
)
_LAST_RULES = tuple(
    (re.compile(rf"\b(?:{pattern})\b"), tuple(meanings.split()))
    for pattern, meanings in (
        (r"aula|lesson|tempo", "period_or_hours"),
        (r"responsavel|titular|efetivo|quem|who", "teacher"),
        (r"nome|name|descricao|description|atividade|activity|titulo|title", "name"),
        (r"situacao|status|nivel|level|resposta|answer", "mark ignore"),
        (r"tipo|type", "room_kind ignore"),
    )
)
_QUALIFIERS = word_set(
    """
    de da do das dos em que na no por para a o as os e ou of the per in and or to s es n nr num numero number completo
    full curricular curriculares horaria horario semanal semanais semana week weekly total anual semestral atribuidas
    voce seu sua qual quais dar lecionar your you teach h c nao not off exercicio mail endereco address unidade
    """
)
_POLARITIES = (("cannot", _CANNOT), ("avoid", _AVOID), ("prefer", _PREFER), ("can", _CAN))


def words_of(text: str) -> str:
    """Folded, with one space between words, also in `nome_turma` and `NomeTurma`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-z]{3})(?=\d)", " ", text[:200])
    return " ".join(re.findall(r"[a-z0-9]+", fold(spaced)))


@lru_cache(maxsize=4096)
def meanings_of(header: str) -> tuple[str, ...]:
    """A remark in brackets counts only if the rest says nothing: "Professor (se houver vaga)"."""
    if header.strip() == "#":
        return ("number",)
    for words in (words_of(re.sub(r"\(.*?\)", "", header[:200])), words_of(header)):
        if words in ("endereco de e mail", "email address"):
            return ("email", "ignore")
        if found := next((meanings for pattern, meanings in _RULES if pattern.search(words)), None):
            return found
        if names := [(match.start(), meaning) for pattern, meaning in _NAMES if (match := pattern.search(words))]:
            return (min(names)[1],)
        if found := next((meanings for pattern, meanings in _LAST_RULES if pattern.search(words)), None):
            return found
    return ()


@lru_cache(maxsize=1 << 15)
def is_header_word(text: str) -> bool:
    """Whether the text can only be a header. "Turma" and "Nome do professor" are; "Turma A" and "Prof. Ana" are not."""
    if len(text) > 200 or ":" in text.rstrip(":") or (re.search("[0-9]", text) and not re.search("[(?]", text)):
        return False
    words = words_of(re.sub(r"\(.*?\)", "", text)).split()
    if "?" in text and len(words) > 2:
        return bool(meanings_of(text))
    lettered = len(words) > 1 and len(words[-1]) == 1 and " ".join(words[-2:]) not in ("h a", "c h") and "/" not in text
    if not words or lettered or not all(map(_is_known, words)):
        return text.strip() == "#"
    return bool(meanings_of(text))


@lru_cache(maxsize=1 << 14)
def _is_known(word: str) -> bool:
    return word in _QUALIFIERS or (word.isalpha() and bool(meanings_of(word)))


def is_generic_title(text: str) -> bool:
    """ "Mapa de aulas 2027" and "Plan1" name nobody."""
    return all(word.isdigit() or _is_known(word) or word in _TITLE_WORDS for word in words_of(text).split())


_TITLE_WORDS = word_set(
    """
    plan planilha sheet pagina page folha aba tab table tabela dados data relatorio report mapa lista list quadro grid
    distribuicao atribuicao oferta ofertas offer offers matriz matrix curriculo curriculum timetable geral respostas
    formulario responses answers export copia copy final novo new file arquivo colado coladas pasted cells celulas
    teaching
    """
)


def polarity_of(text: str) -> str | None:
    """Whether a header or title is about when someone "can" or "cannot" come, would "prefer" to or would "avoid" it."""
    words = words_of(text)
    return next((polarity for polarity, pattern in _POLARITIES if re.search(rf"\b(?:{pattern})\b", words)), None)


def are_theory_and_practice(headers: Iterable[str]) -> bool:
    """A curriculum heads its two columns of hours "T" and "P"."""
    return {"T", "P"} <= set(headers)


def hours_rank(header: str) -> int:
    """How surely a column counts the periods of one week. It is 0 for the hours of a whole term."""
    words = words_of(header)
    ranks = (
        (4, rf"{_WEEKLY}"),
        (0, r"semestral|anual|semestre|ano|term|annual|relogio"),
        (3, _COUNTS),
        (2, _CREDITS),
    )
    return next((rank for rank, pattern in ranks if re.search(rf"\b(?:{pattern})\b", words)), 1)
