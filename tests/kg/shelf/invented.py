"""Small invented books, and a way to say whether two libraries are the same."""

from kg.shelf import Shelf

WHISTLE = "14 (R). Enginemen will sound the whistle twice before entering the tunnel at Alder."


def book(division="Alkali", number=3, rules=(WHISTLE,)):
    lines = ["BASIN & RANGE RAILROAD COMPANY", f"{division} Division", f"Special Rules No. {number}"]
    lines += [f"Effective Monday, June 2, 194{number}", *rules]
    lines += [f"93 (R). Trains must not exceed 15 miles per hour within yard limits at {division}."]
    return "\n\n".join(lines) + "\n"


def save(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def line_of(text, wanted):
    return text.splitlines().index(wanted) + 1


def state(library):
    """All that a user can see of a library, scores included."""
    if not Shelf(library).books() and Shelf(library).generation() is None:
        return None
    with Shelf(library).snapshot() as snapshot:
        return {
            "books": snapshot.books,
            "graphs": set(snapshot.store.named_graphs()),
            "quads": set(snapshot.store),
            "lexical": snapshot.search.lexical({"whistle": 1, "trains": 1, "yard limits": 2}, None, 50),
            "dense": snapshot.search.dense("When is the horn blown?", None, 50),
            "corrections": [snapshot.corrections(entry.id) for entry in snapshot.books],
        }


def files(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def generations(library):
    return sorted(path.name for path in library.glob("generations/*"))
