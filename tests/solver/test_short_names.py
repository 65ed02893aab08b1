import random

from solver.short_names import short_names


def test_people_go_by_their_first_name_unless_two_share_it():
    names = ["Adriana Lopes", "Caio Nunes da Silva", "Caio Prado", "Maria de Souza", "Maria Santos"]
    found = short_names(dict.fromkeys(names), people=True)
    assert list(found.values()) == ["Adriana", "Caio S.", "Caio P.", "Maria Souza", "Maria Santos"]


def test_other_names_are_cut_and_a_given_short_name_is_kept():
    given = {"Matemática": None, "Educação Física": None, "Arte": None, "Laboratório 12": None, "História": "Mate."}
    assert list(short_names(given).values()) == ["Matemá.", "Edu. Fís.", "Arte", "Lab. 12", "Mate."]


def test_no_two_are_alike():
    rng = random.Random(1)
    for people in (False, True):
        words = ["Ana", "ana", "Anabela", "de", "Silva", "Silveira", "2", "S."]
        names = {" ".join(rng.choices(words, k=rng.randint(1, 4))) for _ in range(300)}
        found = short_names(dict.fromkeys(sorted(names)), people)
        assert len({short.casefold() for short in found.values()}) == len(names)


def test_each_part_of_a_hyphenated_word_is_kept():
    assert short_names({"Hora-atividade": None}) == {"Hora-atividade": "Hora-ativ."}
