"""Run one write on many copies of a library, each in a process of its own that meets a mishap.

Arguments: the mishap, the write, the library, and the folder for the copies. The processes are forked, so that
the slow imports are paid for once. Prints how each one ended.
"""

import json
import os
import resource
import shutil
import signal
import sys
from functools import cache
from itertools import count
from pathlib import Path

import kg.catalogue
import kg.compile
import kg.shelf.adding
import kg.shelf.revising
from kg.errors import LibraryError
from kg.models import embedder
from kg.shelf import Shelf
from loaders.formats import read_source
from loaders.reading import read_book
from tests.kg.shelf.invented import WHISTLE, book, line_of

WRITES = {
    "add": lambda shelf, folder: shelf.add([folder / "borax.txt"]),
    "remove": lambda shelf, _: shelf.remove(shelf.books()[0].id),
    "correct": lambda shelf, _: shelf.correct(shelf.books()[0].id, line_of(book(), WHISTLE), "14 (R). Withdrawn."),
}
DONE, REFUSED, CRASHED = 0, 1, 2
STRIDE = 25


def die_at_step(library, step):
    """Every rename is a step, since those are what commit; so is one in STRIDE of the other file operations."""
    operations, steps = count(), count()

    def watch(event, arguments):
        concerned = (event == "open" or event.startswith("os.")) and str(library) in str(arguments)
        if concerned and (event == "os.rename" or next(operations) % STRIDE == 0) and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(watch)


def fail_past_size(_, step):
    resource.setrlimit(resource.RLIMIT_FSIZE, (100 * 4**step,) * 2)


def attempt(mishap, write, library, step):
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    status = CRASHED
    try:
        mishap(library, step)
        write(Shelf(library), library.parent)
        status = DONE
    except LibraryError:
        status = REFUSED
    finally:
        os._exit(status)


def main(mishap, write, library, folder):
    embedder()
    kg.catalogue.ontology_quads = cache(kg.catalogue.ontology_quads)
    kg.catalogue.ontology_quads()
    kg.compile.compile_book(read_book(read_source("warm.txt", book().encode())), "warm", "http://localhost/")
    endings = []
    while not {DONE, CRASHED} & set(endings):
        copy = Path(folder, str(len(endings)))
        if os.path.exists(library):
            shutil.copytree(library, copy)
        endings.append(attempt(globals()[mishap], WRITES[write], copy, len(endings)))
    print(json.dumps(endings))


if __name__ == "__main__":
    main(*sys.argv[1:])
