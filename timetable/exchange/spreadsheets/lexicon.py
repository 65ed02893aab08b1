"""Words that tell a subject from a person or a room, in English and Portuguese. All are folded (see `words.fold`)."""

from __future__ import annotations

import re


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# A subject's name has a word that begins with one of these stems, or is one of the short words below.
_SUBJECT_STEMS = word_set(
    """
    matematic portug lingua linguag ingles espanhol frances alemao libras redac literat gramatic leitura geograf histor
    cienc biolog fisic quimic filosof sociolog religi educac artes artistic music teatro danca esport desenho geometr
    algebr calculo estatistic logic algoritm program informatic computac redes banco dados sistema software engenh
    contabil administr econom gestao direito marketing logistic empreend financ projeto eletiv optativ tecnolog robotic
    laborator estagio metodolog pesquisa seminario topicos introduc fundament anatom fisiolog psicolog pedagog didatic
    eletric eletron mecanic circuito materiais topograf estrutura ecolog ambient saude seguranca etica cidadania estudo
    orientac oficina reuniao planejament tutoria comunicac producao analise teoria pratica cultura desenvolv arquitet
    math english spanish french german scien chemi physic reading writing langua comput drama account business calculus
    statistic philosoph sociol psycholog technolog design database network meeting elective studies health
    """
)
SUBJECT_STEMS = tuple(_SUBJECT_STEMS)
SUBJECT_WORDS = word_set(
    """
    arte art mat port geo his hist cie bio fis qui quim fil soc ing esp ef lp er pe ict web
    """
)
FIRST_NAMES = word_set(
    """
    adriana adriano alan alberto alessandra alex alexandre alice aline amanda ana anderson andre andrea andreia angela
    antonia antonio aparecida arthur artur augusto barbara beatriz benedito bernardo bia bianca breno bruna bruno caio
    camila carla carlos carmen carol carolina caroline cassia catarina cecilia celia celso cesar cicero cintia clara
    claudia claudio cleber cristiane cristiano cristina daniel daniela daniele danilo davi debora denise diana diego
    diogo dora douglas edna edson eduarda eduardo elaine eliana eliane elias elisa elisabete elza emerson erica eva
    everton fabiana fabiano fabio fabricio fatima felipe fernanda fernando flavia flavio francisca francisco gabriel
    gabriela geraldo gilberto gilson giovana gisele gloria graca guilherme gustavo heitor helena helio heloisa henrique
    hugo iara igor ines iolanda irene isabel isabela ivan ivo ivone jair janaina jaqueline jefferson jessica joana joao
    joaquim jonas jorge jose josefa julia juliana juliano julio karina katia kelly lara larissa laura leandro leila leo
    leonardo leticia lia lidia lilian livia lourdes luan luana lucas lucia luciana luciano luis luisa luiz luiza luzia
    manoel manuel manuela mara marcela marcelo marcia marcio marco marcos margarida maria mariana marina mario marlene
    marta mateus matheus mauricio mauro michele miguel milton miriam monica murilo nadia nara natalia neide nelson
    nilson olga osvaldo otavio patricia paula paulo pedro priscila rafael rafaela raimundo raquel raul regina reginaldo
    renan renata renato ricardo rita roberta roberto robson rodrigo rogerio ronaldo rosa rosana rosangela rubens rui
    ruth sabrina samuel sandra sandro sara sebastiao sergio silvana silvia silvio simone sofia solange sonia sueli
    suzana tadeu tais tales tania tatiana teresa tereza thais thiago tiago tomas valdir valeria valter vanessa vania
    vera veronica vicente victor vilma vinicius vitor vitoria viviane wagner walter wellington wesley william wilson
    yara andrew ann anna anne anthony ben bob brian charles chris david elizabeth emily emma frank george grace hannah
    harry helen henry jack james jane jennifer john joseph karen kate kevin linda lisa lucy margaret mark mary matthew
    michael nancy oliver olivia paul peter rachel richard robert sam sarah sophie steven susan thomas tom
    """
)
SURNAMES = word_set(
    """
    silva santos oliveira souza sousa rodrigues ferreira alves pereira lima gomes costa ribeiro martins carvalho almeida
    lopes soares fernandes vieira barbosa rocha dias nascimento andrade moreira nunes marques machado mendes freitas
    cardoso ramos goncalves santana teixeira castro melo mello araujo pinto moura cunha campos reis prado borges sa
    smith jones brown taylor johnson williams davies evans miller davis white clark lee walker hall green
    """
)
ROOM = re.compile(
    r"(sala|sl|room|lab|quadra|ginasio|auditorio|anfiteatro|biblioteca|gym|hall|bloco|patio)\b|laboratorio \w{1,3}$"
)
_BREAKS = word_set("recreio intervalo almoco lanche merenda janta jantar pausa entrada saida break recess lunch")
# The word may be spaced out to fill its row: "R E C R E I O".
_BREAK = "|".join("[ .-]?".join(word) for word in sorted(_BREAKS))
BREAK = re.compile(
    rf"\W*((hora|horario) d[eo] |\do |morning |afternoon )?({_BREAK})(( para o| para| d[eo] |/| e )? ?({_BREAK}))?"
    r"( da (manha|tarde|noite))?\b[\W\dh]*(min\w*)?\W*"
)
# What stands for "the same as in the cell above".
DITTO = re.compile(r'"|\'\'|〃|idem\.?|ditto')
TOTAL = re.compile(r"((sub ?-?)?tota(l|is|ls)|soma|somatorio|sum)\b.{0,40}|(ch|carga horaria|grand) total\b.{0,30}")
# Titles that name the school, which is often called after a teacher, or say when the file was made.
LETTERHEAD = re.compile(
    r"(escola|colegio|instituto|centro|universidade|faculdade|campus|secretaria|prefeitura|governo"
    r"|e\.? ?[em]\.?( ?f\.?)?|emef|ciep)\b.*"
    r"|.*\b(school|college|university|academy)|.*\d\d/\d\d/\d{2,4}.*"
)
MEETING = re.compile(r"reuniao|meeting|planejamento|planning|conselho|atividade|htpc|atpc|coordenacao")
# What stands in a cell where the name, or the time, is not known yet.
UNDECIDED = re.compile(
    r"\W*(((prof(essor|essora)?|docente|teacher|sala|local|horario)\W+)?"
    r"((a|por) (definir|contratar|combinar|designar|confirmar)( docente)?|indefinido|nao (definido|atribuido"
    r"|informado))"
    r"|sem (professor|docente|sala|horario)|vag[oa]|em aberto|pendente|tb[adc]|to be \w+|vacant|vacancy|unassigned"
    r"|n/[ad]|\?+|-{2,}|x{2,})( ?\d+)?\W*"
)
TITLE = re.compile(
    r"(?i)(?:(?:prof(?:essora?)?|dra?|mr|mrs|ms|miss|msc)(?:\.? ?\(a\)|\.?[ªº°]|a)?(?:[.:]+ ?| ))+(?=\w)"
)
