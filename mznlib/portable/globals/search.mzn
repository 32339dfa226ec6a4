% Selects among `keys` by `select`, and runs the matching search to its end before selecting again.
annotation priority_search(array[int] of var int: keys, array[int] of ann: searches, ann: select, ann: explore);
