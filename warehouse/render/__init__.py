"""Tables, sentences and charts, for a terminal or a paper. Nothing here knows a question."""
