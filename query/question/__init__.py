"""Reading a question once, into slots. Names come from the library; ways of asking come from data files."""
