"""Words placed on pages, from a PDF or from OCR, put back into paragraphs and tables in reading order.

Lengths are in points, measured from the page's top left corner. Tolerances are in ems, so that type size is no matter.
"""
