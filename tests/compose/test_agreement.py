"""Agreement inside the noun phrase, on memories of a few pairs. The cases are model-written."""

import pytest

import mmtm
from mmtm.analysis.agreement.paradigms import Agreement, agreement_for
from mmtm.analysis.tela import Reading, Token
from mmtm.analysis.words import Word
from mmtm.compose.agreement.members import nouns_in
from mmtm.compose.agreement.sentence import Origin, Sentence

MEMORIES = {
    "de": """
        Delete the old table. | Löschen Sie die alte Tabelle.
        Search in the current list. | Suchen Sie in der aktuellen Liste.
        Change the size of the page. | Ändern Sie die Größe der Seite.
        Print the text in the table. | Drucken Sie den Text in der Tabelle.
        Create a small group. | Erstellen Sie eine kleine Gruppe.
        The printer is ready. | Der Drucker ist bereit.
        The picture is ready. | Das Bild ist bereit.
        The card is ready. | Die Karte ist bereit.
    """,
    "fr": """
        Delete the old text. | Supprimez le vieux texte.
        Change the size of the table. | Modifiez la taille du tableau.
        The active document is closed. | Le document actif est fermé.
        The page is ready. | La page est prête.
        The screen is ready. | L'écran est prêt.
        The icon is ready. | L'icône est prête.
    """,
    "es": """
        Delete the new text. | Borre el nuevo texto.
        Change the size of the document. | Cambie el tamaño del documento.
        The selected object is closed. | El objeto seleccionado está cerrado.
        The page is empty. | La página está vacía.
        Close the red box. | Cierre la caja roja.
        The map is empty. | El mapa está vacío.
        The image is empty. | La imagen está vacía.
    """,
    "pt": """
        Delete the new text. | Apague o novo texto.
        Write in the document. | Escreva no documento.
        The selected object is closed. | O objeto selecionado está fechado.
        The page is empty. | A página está vazia.
        The help is empty. | A ajuda está vazia.
        The map is empty. | O mapa está vazio.
    """,
    "it": """
        Delete the new text. | Elimina il nuovo testo.
        Write in the document. | Scrivi nel documento.
        The selected document is closed. | Il documento selezionato è chiuso.
        The page is empty. | La pagina è vuota.
        The tool is empty. | Lo strumento è vuoto.
        The image is empty. | L'immagine è vuota.
    """,
}
CASES = """
    de | Delete the old printer. | Löschen Sie den alten Drucker.
    de | Delete the old picture. | Löschen Sie das alte Bild.
    de | Delete the old card. | Löschen Sie die alte Karte.
    de | Delete the old cards. | Löschen Sie die alten Karten.
    de | Delete the old printers. | Löschen Sie die alten Drucker.
    de | Delete the small table. | Löschen Sie die kleine Tabelle.
    de | Search in the current pictures. | Suchen Sie in den aktuellen Bildern.
    de | Search in the current printer. | Suchen Sie im aktuellen Drucker.
    de | Print the text in the picture. | Drucken Sie den Text im Bild.
    de | Search in the old list. | Suchen Sie in der alten Liste.
    de | Change the size of the printer. | Ändern Sie die Größe des Druckers.
    de | Create a small picture. | Erstellen Sie ein kleines Bild.
    de | Create a small printer. | Erstellen Sie einen kleinen Drucker.
    de | The list is ready. | Die Liste ist bereit.
    fr | Delete the old page. | Supprimez la vieille page.
    fr | Delete the old screen. | Supprimez le vieil écran.
    fr | Delete the old pages. | Supprimez les vieilles pages.
    fr | Change the size of the page. | Modifiez la taille de la page.
    fr | Change the size of the screen. | Modifiez la taille de l'écran.
    fr | The active page is closed. | La page active est fermée.
    fr | The active icon is closed. | L'icône active est fermée.
    fr | The table is ready. | Le tableau est prêt.
    es | Delete the new page. | Borre la nueva página.
    es | Delete the new map. | Borre el nuevo mapa.
    es | Delete the new images. | Borre las nuevas imágenes.
    es | Change the size of the image. | Cambie el tamaño de la imagen.
    es | The selected page is closed. | La página seleccionada está cerrada.
    es | The selected map is closed. | El mapa seleccionado está cerrado.
    es | Close the red map. | Cierre el mapa rojo.
    es | The document is empty. | El documento está vacío.
    pt | Delete the new page. | Apague a nova página.
    pt | Delete the new help. | Apague a nova ajuda.
    pt | Write in the page. | Escreva na página.
    pt | The selected page is closed. | A página selecionada está fechada.
    it | Delete the new page. | Elimina la nuova pagina.
    it | Write in the tool. | Scrivi nello strumento.
    it | Write in the image. | Scrivi nell'immagine.
    it | The selected page is closed. | La pagina selezionata è chiusa.
"""


def rows(table):
    return [line.strip().split(" | ") for line in table.strip().splitlines()]


@pytest.fixture(scope="module")
def memories(tmp_path_factory):
    opened = {}
    for language, pairs in MEMORIES.items():
        opened[language] = mmtm.open(tmp_path_factory.mktemp(language) / "m.db", source="en", target=language)
        for pair in rows(pairs):
            opened[language].add(*pair)
    yield opened
    for memory in opened.values():
        memory.close()


@pytest.mark.parametrize(("language", "source", "target"), rows(CASES))
def test_the_phrase_agrees_with_its_noun(memories, language, source, target):
    assert memories[language].suggest(source).suggestions[0].target == target


def test_a_changed_word_says_why(memories):
    first = memories["fr"].suggest("Delete the old page.").suggestions[0]
    assert "feminine, as page is" in repr(first.trace)


@pytest.mark.parametrize(
    ("noun", "wanted"),
    [
        ("Leitung", "die alte Leitung"),
        ("Netzkabel", "das alte Netzkabel"),
        ("Laserdrucker", "den alten Laserdrucker"),
    ],
)
def test_a_term_has_the_gender_of_its_ending_or_last_part(tmp_path, noun, wanted):
    with mmtm.open(tmp_path / "m.db", source="en", target="de") as memory:
        memory.add("Check the old device.", "Prüfen Sie das alte Gerät.")
        memory.lexicon.add("device", "Gerät", pos="NOUN")
        memory.lexicon.add("unit", noun, pos="NOUN")
        assert memory.suggest("Check the old unit.").suggestions[0].target == f"Prüfen Sie {wanted}."


def test_the_lexicon_settles_a_gender_that_nothing_else_shows(tmp_path):
    with mmtm.open(tmp_path / "m.db", source="en", target="de") as memory:
        memory.add("Check the old list.", "Prüfen Sie die alte Liste.")
        memory.lexicon.add("list", "Liste", pos="NOUN")
        memory.lexicon.add("hose", "Schlauch", pos="NOUN")
        memory.lexicon.add("bolt", "Riegel", pos="NOUN", gender="Masc")
        assert memory.suggest("Check the old hose.").suggestions[0].target == "Prüfen Sie die alte Schlauch."
        assert memory.suggest("Check the old bolt.").suggestions[0].target == "Prüfen Sie den alten Riegel."


def test_a_short_paradigm_is_reported():
    table = {"genders": "Masc Fem", "columns": ["Masc Sing", "Fem Sing"], "determiners": {"plain": ["il"]}}
    with pytest.raises(ValueError, match="'il' has 1 forms, not 2"):
        Agreement(table, {})


def test_a_copula_follows_the_number_of_its_subject(memories):
    first = memories["fr"].suggest("The active pages are closed.").suggestions[0]
    assert first.target == "Les pages actives sont fermées."


def test_a_change_of_number_alone_is_made(tmp_path):
    with mmtm.open(tmp_path / "m.db", source="en", target="de") as memory:
        memory.add("Close the big door.", "Schließen Sie die große Tür.")
        assert (
            memory.suggest("Close the big doors.").suggestions[0].target == "Schließen Sie die großen Türen."
        )


def test_a_noun_that_the_tagger_took_for_an_adjective_is_a_noun_all_the_same():
    def word(text, pos):
        return Word(text, " ", Reading(text, pos))

    source = [Token("rows", 0, (Reading("row", "NOUN"),))]
    origins = [Origin(n, n, None, source, token, None) for n, token in enumerate([None, 0, None])]
    words = [word("les", "DET"), word("rangées", "ADJ"), word("vides", "ADJ")]
    sentence = Sentence(words, [*(each.text for each in words), ""], origins, set())
    assert list(nouns_in(sentence, agreement_for("fr"))) == [1]
