"""Single-file pages. Python decides every word, colour and size; the scripts only show them."""
