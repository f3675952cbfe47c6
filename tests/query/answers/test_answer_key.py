"""The real books against their question key, by the key's own judge."""

import json
import runpy
from collections import defaultdict

LEAST = {
    "hit@1": 0.90,
    "hit@5": 0.96,
    "hit@1:rule": 0.85,
    "hit@1:lookup": 0.90,
    "value": 0.90,
    "value:derived": 0.85,
    "no_wrong_value": 0.98,
    "list": 0.85,
    "refused_when_unanswerable": 0.85,
    "verbatim": 1.0,
}


def test_the_question_key(real_library, answer_keys, corpus):
    judge = runpy.run_path(str(answer_keys / "score.py"))["judge_reply"]
    outcomes = defaultdict(list)
    for case in map(json.loads, (answer_keys / "questions.jsonl").read_text(encoding="utf-8").splitlines()):
        for measure, outcome in judge(case, real_library.ask(case["question"]).as_dict(), corpus[0].parent):
            outcomes[measure].append(outcome)
    scores = {measure: sum(outcomes[measure]) / len(outcomes[measure]) for measure in LEAST}
    assert {measure: score for measure, score in scores.items() if score < LEAST[measure]} == {}


def test_a_note_on_freight_engines_comes_with_a_passenger_speed(real_library):
    asked = "How fast may a Consolidation take a {} train on the Moscow Branch?"
    assert "The same rule adds: When a freight engine" in real_library.ask(asked.format("passenger")).answer.text
    assert "The same rule adds" not in real_library.ask(asked.format("freight")).answer.text
