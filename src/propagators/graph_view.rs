//! One view of a partly decided graph, kept up to date from events and undone on backjump.
