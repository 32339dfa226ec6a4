use crate::constraints::harness::check;

#[test]
fn lex_is_bounds_consistent() {
    check(800, |case| {
        let (longest, top) = case.rng.choice([(4, 1), (3, 2), (2, 7)]).unwrap();
        let (n, m) = (case.rng.usize(0..=longest), case.rng.usize(0..=longest));
        let is_mixed = case.rng.bool();
        let xs = if is_mixed {
            case.mixed_vars(n + m, 0..=top)
        } else {
            (0..n + m).map(|_| case.interval(0..=top)).collect()
        };
        let arguments = [case.array(&xs[..n]), case.array(&xs[n..])];
        let name = case.rng.choice(["fzn_bosquet_lex_less", "fzn_bosquet_lex_lesseq"]).unwrap();
        case.post(name, &arguments);
        case.claim_bounds(if is_mixed { &[] } else { &xs });
    });
}

#[test]
fn value_precedence() {
    check(600, |case| {
        let (n, length) = (case.rng.usize(0..=5), case.rng.usize(0..=4));
        let chain: Vec<i64> = (0..length).map(|_| case.rng.i64(-1..=3)).collect();
        let xs = if length <= 2 { case.word(n, -1..=2) } else { case.mixed_array(n, -1..=2) };
        let arguments = [case.constants(&chain), xs];
        case.post("fzn_bosquet_value_precede_chain", &arguments);
    });
}

#[test]
fn first_extreme() {
    check(600, |case| {
        let (n, top) = (case.rng.usize(0..=4), case.rng.i64(0..=2));
        let arguments = [case.mixed_array(n, -1..=top), case.var(0..=4)];
        let name = case.rng.choice(["fzn_bosquet_arg_max", "fzn_bosquet_arg_min"]).unwrap();
        case.post(name, &arguments);
    });
}
