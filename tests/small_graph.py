"""A stand-in for a library's snapshot: two tiny invented books, their catalogue and an ontology."""

import random
from types import SimpleNamespace

from pyoxigraph import RdfFormat, Store, parse

from ontology.namespaces import ONTOLOGY, PREFIXES

BASE = "http://localhost:8000/id/"

_TRIG = rf"""
<book/alder> {{
    <book/alder> a rk:Book ; rdfs:label "Alder Division" ; rk:railroad <railroad/vale> .
    <book/alder/clause/1> a rk:Clause ; rk:text "=Stop <here> & \"look\"\r\nboth ways, ½ mile\u2028 " ; rk:line 7 .
    <book/alder/limit/12.> rk:value 12.5, -3 ; rdfs:label "sidings"@en ; rk:effective "1949-07-01"^^xsd:date .
}}
<book/birch> {{
    <book/birch> a rk:Book ; rdfs:label "Birch Division" ; rk:railroad <railroad/hill> .
    <book/birch/clause/1> a rk:Clause ; rk:text "Passenger service ends at Quill." .
}}
<catalogue> {{
    <book/alder> dcterms:isPartOf <catalogue> . <book/birch> dcterms:isPartOf <catalogue> .
    <railroad/vale> rdfs:label "Vale Railway" ; rk:parent <railroad/holding> .
    <railroad/holding> rdfs:label "Holding Company" .
    <railroad/hill> rdfs:label "Hill Railway" .
}}
<{ONTOLOGY}> {{ rk:Book a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty rk:railroad ] . }}
"""


def small_snapshot(order=0, without=None):
    """Each `order` inserts the same statements in another order. `without` names a book to leave out."""
    declarations = "".join(f"@prefix {prefix}: <{iri}> ." for prefix, iri in PREFIXES.items())
    quads = list(parse(declarations + _TRIG, RdfFormat.TRIG, base_iri=BASE, rename_blank_nodes=True))
    random.Random(order).shuffle(quads)
    store = Store()
    store.extend(quad for quad in quads if f"book/{without}" not in str(quad))
    return SimpleNamespace(store=store, base=BASE)
