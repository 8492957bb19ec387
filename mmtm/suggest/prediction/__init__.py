"""Continues what a translator has typed, word by word (Knowles and Koehn 2016).

`search` gathers a `pool` of words for a sentence, once. `pointers` and `coverage` follow the typed words
through its drafts and its source. `clues` says what speaks for each next word, and `network` weighs it.
"""
