% No colour is given to more than `most` nodes.
int: most;
constraint forall(c in dom_array(colour))(count(colour, c) <= most);
