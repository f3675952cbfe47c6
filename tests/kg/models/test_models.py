import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kg.errors import ModelError
from kg.models import embedder, reranker
from kg.models.cached import DEFAULTS, chosen, exported
from kg.models.export import export
from kg.models.reference import load_reference, reference_logits
from kg.models.windows import Windows

QUESTION = "What must a crew do on finding a red flare?"
TEXTS = [
    "A train finding a fusee burning red must stop, and may go on at restricted speed when it has burned out.",
    "Engines heavier than the XK-4 class must not use the ice house spur at Alder.",
    "Retaining valves will be used on all cars from Summit to Borax, and wheels inspected at Cinder. " * 8,
    "Yard limits",
    "MP 12.75 to 14.10 | 45 | 30",
]
FILLER = "Agents will keep the waiting room swept and the stove supplied with coal. " * 60


@pytest.fixture(scope="module", autouse=True)
def fetched():
    return embedder(), reranker()


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RAILKG_CACHE", str(tmp_path / "cache"))


def tiny_model(folder, architecture, role):
    """An untrained model with the default vocabulary."""
    import torch
    import transformers

    torch.manual_seed(0)
    sizes = {"hidden_size": 32, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 64}
    config = transformers.AutoConfig.for_model(architecture, num_labels=1, **sizes)
    maker = transformers.AutoModel if role == "embedder" else transformers.AutoModelForSequenceClassification
    maker.from_config(config).save_pretrained(folder)
    transformers.AutoTokenizer.from_pretrained(DEFAULTS[role], local_files_only=True).save_pretrained(folder)
    return str(folder)


def test_the_embedder_agrees_with_sentence_transformers():
    assert exported(chosen("embedder")).runtime == "onnx"
    texts = [f"query: {QUESTION}", *(f"passage: {text}" for text in TEXTS)]
    expected = load_reference("embedder", DEFAULTS["embedder"]).encode(texts, normalize_embeddings=True)
    vectors = np.vstack([embedder().embed_question(QUESTION), embedder().embed_passages(TEXTS)])
    assert (vectors * expected).sum(axis=1).min() > 0.993


def test_the_reranker_agrees_with_sentence_transformers():
    assert exported(chosen("reranker")).runtime == "onnx"
    expected = reference_logits(load_reference("reranker", DEFAULTS["reranker"]), QUESTION, TEXTS)
    assert reranker().score(QUESTION, TEXTS) == pytest.approx(expected, abs=0.5)


def test_a_result_does_not_depend_on_its_neighbours():
    alone = [embedder().embed_passages([text])[0] for text in TEXTS]
    assert np.array_equal(embedder().embed_passages(TEXTS * 7), alone * 7)
    assert reranker().score(QUESTION, TEXTS * 2) == [reranker().score(QUESTION, [text])[0] for text in TEXTS] * 2


def test_the_end_of_a_long_text_counts():
    without, with_answer = reranker().score("Must a train stop at a fusee?", [FILLER, FILLER + TEXTS[0]])
    assert with_answer > without + 2
    without, with_answer = embedder().embed_passages([FILLER, FILLER + TEXTS[0]]) @ embedder().embed_question(QUESTION)
    assert with_answer > without


def test_empty_odd_and_long_input():
    assert embedder().embed_passages([]).shape == (0, embedder().dimensions)
    assert reranker().score(QUESTION, []) == []
    assert np.isfinite([*embedder().embed_question("\udcff"), *reranker().score(FILLER, ["", "\udcff"])]).all()


@given(st.lists(st.sampled_from(["the", "273.76", "unretainerable", "[SEP]", "한국어", "é"])), st.integers(16, 40))
def test_windows_fit_and_lose_nothing(words, max_tokens):
    windows = Windows(chosen("embedder"), max_tokens)
    text = " ".join(f"{word} {number}" for number, word in enumerate(words * 4))
    covered = 0
    for _, piece, encoding in windows.single("query: ", text):
        assert len(encoding) <= max_tokens
        covered = max(covered, text.rindex(piece, 0, covered + 1 + len(piece)) + len(piece))
    assert covered == len(text)


def test_cached_models_need_no_torch_and_leave_nothing_behind(tmp_path):
    script = """if True:
        import sys, kg.models
        kg.models.preload()
        kg.models.embedder().embed_question("a"), kg.models.reranker().score("a", ["b"])
        print(*{"torch", "transformers", "huggingface_hub"} & set(sys.modules))
    """
    cache = str(chosen("embedder").folder.parents[1])
    home = {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path), "RAILKG_CACHE": cache}
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ORT_")} | home
    said = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[3], env=environment)
    assert said.strip() == b""
    assert list(tmp_path.iterdir()) == []  # onnxruntime's telemetry would keep a device id here


def test_no_model_and_no_network_says_what_to_do(own_cache, tmp_path, monkeypatch):
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path / "hub"))
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    with pytest.raises(ModelError, match=r"^The embedder .* network connection, or set RAILKG_EMBEDDER to a folder"):
        embedder()


@pytest.mark.parametrize(("architecture", "runtime"), [("bert", "onnx"), ("electra", "sentence-transformers")])
def test_models_from_folders_export_or_fall_back(own_cache, tmp_path, monkeypatch, fetched, architecture, runtime):
    for role in DEFAULTS:
        monkeypatch.setenv(chosen(role).variable, tiny_model(tmp_path / role, architecture, role))
        export(chosen(role))
        assert exported(chosen(role)).runtime == runtime
    expected = load_reference("embedder", str(tmp_path / "embedder")).encode(TEXTS, normalize_embeddings=True)
    assert embedder().embed_passages(TEXTS) == pytest.approx(expected, abs=0.01)
    assert embedder().fingerprint != fetched[0].fingerprint
    logits = reference_logits(load_reference("reranker", str(tmp_path / "reranker")), QUESTION, TEXTS)
    assert reranker().score(QUESTION, TEXTS) == pytest.approx(logits, abs=0.001)


def test_a_folder_with_no_model_is_named(own_cache, tmp_path, monkeypatch):
    monkeypatch.setenv("RAILKG_EMBEDDER", str(tmp_path))
    with pytest.raises(ModelError, match=r"Cannot load .* as the embedder"):
        export(chosen("embedder"))
    assert not chosen("embedder").is_exported()
