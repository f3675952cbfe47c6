"""What a user would otherwise assemble, each as a program of its own: python peer_programs.py JOB ARGS..."""

import sys

EMBEDDER = "intfloat/e5-small-v2"
CHUNK_TOKENS = 512


def fetch() -> None:
    """Load the embedder, downloading it if need be."""
    from llama_index.core import Settings
    from llama_index.embeddings.huggingface import HuggingFaceEmbedding

    Settings.embed_model = HuggingFaceEmbedding(EMBEDDER, query_instruction="query: ", text_instruction="passage: ")
    Settings.chunk_size = CHUNK_TOKENS


def build(corpus: str, folder: str) -> None:
    from pathlib import Path

    from llama_index.core import Document, VectorStoreIndex

    fetch()
    documents = [Document(text=path.read_text(encoding="utf-8")) for path in sorted(Path(corpus).glob("*.txt"))]
    VectorStoreIndex.from_documents(documents).storage_context.persist(folder)


def ask(folder: str, question: str) -> None:
    from llama_index.core import StorageContext, load_index_from_storage

    fetch()
    index = load_index_from_storage(StorageContext.from_defaults(persist_dir=folder))
    for found in index.as_retriever(similarity_top_k=5).retrieve(question):
        print(found.text)


def serve(ntriples: str, port: str) -> None:
    import uvicorn
    from rdflib import Graph
    from rdflib_endpoint import SparqlEndpoint

    app = SparqlEndpoint(graph=Graph().parse(ntriples, format="nt"), path="/sparql")
    uvicorn.run(app, host="127.0.0.1", port=int(port), log_level="error")


if __name__ == "__main__":
    {"fetch": fetch, "build": build, "ask": ask, "serve": serve}[sys.argv[1]](*sys.argv[2:])
