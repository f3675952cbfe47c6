"""Pictures of pages, read by OCR.

Tesseract reads letters well but loses a table's lone figures when left to find the layout. So the rules, leaders and
lines of type are found here, and it is shown only clean lines, one under another.
"""
