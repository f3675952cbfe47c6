import pytest

LEAD_IN = "12 (R). Trains must stop as follows:\n\n"
AFTER = "\n\nThe conductor must then report to the dispatcher."


def of_kind(outline, kind):
    return [block for block in outline.blocks if block.kind == kind]


@pytest.mark.parametrize(
    "gap",
    [
        "",
        "Continued on Page 4.\n\n12 (R). Continued.\n\n",
        "—Continued Opposite Side.\n\n",
        "17\n\n",
        "\f\n",
        "---\n\n",
    ],
)
def test_a_split_sentence_is_one_paragraph(outline_of, gap):
    outline = outline_of(f"12 (R). A flagman must keep his lamp\n\n{gap}lighted until recalled.")
    [paragraph] = of_kind(outline, "paragraph")
    assert paragraph.text == "12 (R). A flagman must keep his lamp lighted until recalled."
    assert len(paragraph.lines) == 2
    assert [rule.span for rule in outline.rules] == [paragraph.span]


@pytest.mark.parametrize(
    "rows",
    [
        "| Station | MP |\n|---|---|\n| Alkali | 1.5 |",
        "Station\tMP\n\t1.5\nBorax\t",
        "Alkali      1.5\nBorax       9.0",
        "Alkali..... 1.5\n\nBorax..... 9.0",
        "- Alkali —Wye;\n - Stock track.",
        "Alkali —Wye;\nStock track, except that light engines may use it;\nBorax —Mill spur.",
        "Alkali\nBorax",
        "Outfit cars;\n\nScale test cars;\n\nCars with wooden frames.",
        "Alkali\n\n—Eastward;\n\nBorax\n\n—Westward.",
        "1. At the river.\n2. At the summit.",
    ],
)
def test_rows_and_items_are_one_tabular_block(outline_of, rows):
    outline = outline_of(LEAD_IN + rows + AFTER)
    assert [block.kind for block in outline.blocks] == ["paragraph", "tabular", "paragraph"]
    table = outline.blocks[1]
    assert table.text.split("\n") == [row for row in rows.split("\n") if row]
    assert (table.lead_in, table.rule) == ("1", outline.rules[0].key)


def test_a_table_goes_on_over_a_page_break_with_its_repeated_header(outline_of):
    text = LEAD_IN + "Station\tMP\nAlkali\t1.5\n\nContinued on Page 4.\n\nStation\tMP\nBorax\t9.0"
    assert [table.lines for table in of_kind(outline_of(text), "tabular")] == [(3, 4, 8, 9)]


def test_a_different_header_begins_another_table(outline_of):
    text = LEAD_IN + "Station\tMP\nAlkali\t1.5\n\nEngine\tClass\tTons\n400\tC\t900"
    assert [table.lines for table in of_kind(outline_of(text), "tabular")] == [(3, 4), (6, 7)]


def test_a_short_lead_in_parts_two_lists(outline_of):
    outline = outline_of(LEAD_IN + "- Alkali.....Wye\n\nDerails in main track:\n\n- Borax.....MP 9.0")
    assert [table.lead_in for table in of_kind(outline, "tabular")] == ["1", "5"]


def test_a_table_whose_tabs_became_single_spaces_stays_whole(outline_of):
    rows = "Location Railroad Crossed How Governed\nAlkali D. L. Trains must stop.\nBorax D. L. Gate must be shut."
    assert [table.lines for table in of_kind(outline_of(LEAD_IN + rows + AFTER * 2), "tabular")] == [(3, 4, 5)]


def test_long_items_are_paragraphs_under_their_lead_in(outline_of):
    item = "When the wind is high, the engineer must reduce speed before reaching the long trestle."
    outline = outline_of(LEAD_IN + f"- (a) {item}\n- (b) {item}" + AFTER)
    assert [(block.text[:3], block.lead_in) for block in of_kind(outline, "paragraph")[1:]] == [
        ("(a)", "1"),
        ("(b)", "1"),
        ("The", None),
    ]


def test_a_quotation_keeps_its_lead_in_until_it_closes(outline_of):
    outline = outline_of('12 (R). Rule 12 is changed to read:\n\n"Lamps must be lit.\n\nFlags must be shown."' + AFTER)
    assert [block.lead_in for block in outline.blocks] == [None, "1", "1", None]


def test_a_note_does_not_come_between_a_table_and_its_lead_in(outline_of):
    outline = outline_of(LEAD_IN + "Note.—Helpers are exempt.\n\nStation\tMP\nAlkali\t1.5")
    assert of_kind(outline, "tabular")[0].lead_in == "1"


@pytest.mark.parametrize(
    "matter",
    [
        "RATING OF ENGINES IN TONS\n\nClass\tTons\nC\t900",
        "SPEED RESTRICTIONS FOR TRAINS: These speeds must be kept.\n\nMP\tMPH\n1.0 to 2.0\t30",
        "MAXIMUM SPEED WITH CERTAIN EQUIPMENT\tMPH\nDerricks\t25",
    ],
)
def test_a_rule_ends_where_unnumbered_matter_begins(outline_of, matter):
    outline = outline_of(f"RULE 12. Lamps must be lit.\n\nFlags must be shown.\n\n{matter}")
    assert outline.rules[0].span == (1, 3)
    [table] = of_kind(outline, "tabular")
    assert table.rule is None
    assert matter.startswith(table.topic)


def test_a_heading_within_a_rule_is_only_its_paragraphs_topic(outline_of):
    outline = outline_of(
        "Explosives\n\n802 (R). Care must be taken.\n\nPlacards on Cars\n\nEach car must bear one.\n\n802 (S). Stop."
    )
    assert [(rule.topic, rule.span) for rule in outline.rules] == [("Explosives", (3, 7)), ("Explosives", (9, 9))]
    assert [block.topic for block in of_kind(outline, "paragraph")] == ["Explosives", "Placards on Cars", "Explosives"]


def test_an_inset_rule_ends_where_commentary_returns_to_the_margin(outline_of):
    outline = outline_of("  Rule 640.--Orders must be brief.\n\n    They must be clear.\n\nThis rule is a wise one.")
    assert outline.rules[0].span == (1, 3)


@pytest.mark.parametrize(
    ("opening", "title"),
    [
        ("RULE 535. SPRING SWITCHES", "SPRING SWITCHES"),
        ("**RULE 99. Borax Branch.** Flagging is not required.", "Borax Branch"),
        ("93 (S). **Joint track.** Trains must run slowly.", "Joint track"),
        ("§301.7 Scope of this part.", "Scope of this part"),
        ("RULE 12. Lamps must be lit.", None),
    ],
)
def test_captions(outline_of, opening, title):
    assert outline_of(opening).rules[0].title == title


def test_a_rule_cites_others_but_not_itself(outline_of):
    assert outline_of("RULE 12. Rule 12 and Rule 14 (A) hold.\n\nSee Rule 99.").rules[0].cites == ("14 (A)", "99")
