% Stands in for Gecode's file, so that a model that wants only its search annotations compiles.

% Bosquet follows these. It takes `afc_size_max` for `dom_w_deg`.
annotation random;
annotation afc_size_max;
annotation int_assign(array[int] of var int: xs, ann: choice);
annotation relax_and_reconstruct(array[int] of var int: xs, int: percent, array[int] of int: initial);

% It passes over these, with a warning.
annotation afc_min;
annotation afc_max;
annotation afc_size_min;
annotation activity_min;
annotation activity_max;
annotation activity_size_min;
annotation activity_size_max;
annotation int_default_search(ann: selection, ann: choice);
annotation bool_default_search(ann: selection, ann: choice);
annotation set_default_search(ann: selection, ann: choice);
annotation float_default_search(ann: selection, ann: choice);
