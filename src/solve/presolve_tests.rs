//! Each rule of presolve does its work, and keeps the answers of models that suit it.

use std::ops::ControlFlow;

use super::solve;
use super::tests::check;
use crate::constraints::harness::{Case, FailingCase, seeds};
use crate::model::{IntSet, Objective, Value, VarId};
use crate::parameters::Parameters;
use crate::presolve::Problem;
use crate::search::{Ending, Options, SharedState};

/// The numbers of open roots, clauses, linear constraints and calls. All variables are output.
fn sizes(bools: &str, ints: &str, rest: &str) -> [usize; 4] {
    let declare =
        |names: &str, of: &str| String::from_iter(names.chars().map(|name| format!("var {of}: {name} :: output_var;")));
    let goal = if rest.contains("solve") { "" } else { "solve satisfy;" };
    let text =
        format!("{}{}{}{goal}", declare(bools, "bool"), declare(ints, "0..99"), rest.replace('!', "constraint "));
    let model = crate::flatzinc::read("test", text.as_bytes()).unwrap();
    let Problem { vars, clauses, linears, calls, .. } = Problem::new(&model, &Default::default(), true).unwrap();
    [
        vars.ids().skip(1).filter(|&var| vars.view(var).var == var).count(),
        clauses.iter().count(),
        linears.len(),
        calls.len(),
    ]
}

#[test]
fn each_rule_simplifies_its_example() {
    let cycle = "!bool_clause([a],[b]); !bool_clause([b],[c]); !bool_clause([c],[a]);";
    assert_eq!(sizes("abc", "", cycle), [1, 0, 0, 0]);
    let failing = "!bool_clause([b],[a]); !bool_clause([c],[a]); !bool_clause([d],[b,c]); !bool_clause([],[d,b,c]);";
    assert_eq!(sizes("abcd", "", failing), [3, 2, 0, 0]);
    let twice = "!int_times(x,y,p); !int_times(z,y,q); !int_eq(x,z);";
    assert_eq!(sizes("", "xyzpq", twice), [3, 0, 0, 1]);
    let chain = "!int_le(x,9); !int_le(20,y); !int_max(x,y,z); !int_abs(z,p); !array_var_int_element(2,[x,p],q);";
    assert_eq!(sizes("", "xyzpq", chain), [2, 0, 0, 0]);
    let multiple = "!int_lin_eq([1,-4],[x,y],1); !int_eq_reif(x,9,a); !int_eq_reif(y,2,b);";
    assert_eq!(sizes("ab", "xy", multiple), [3, 0, 2, 0]);
}

#[test]
fn a_column_that_covers_no_more_and_costs_no_less_is_fixed() {
    let rows = "var 0..2000: total; !int_lin_le([-3,-2,-1],[x,y,z],-10); !int_lin_le([-1,-1,-4],[x,y,z],-10);
        !int_lin_eq([4,5,4,-1],[x,y,z,total],0);";
    assert_eq!(sizes("", "xyz", &format!("{rows} solve minimize total;")), [3, 0, 3, 0]);
    assert_eq!(sizes("", "xyz", rows), [4, 0, 3, 0]);
}

#[test]
fn dominance_sees_a_row_that_holds_the_objective_under_another_name() {
    for links in 0..8 {
        let chain = String::from_iter((0..links).map(|k| format!("constraint bool_clause([b{k}],[b{}]);", k + 1)));
        let text = format!(
            "var 0..10: t :: output_var; var 0..10: z; var 0..5: x; var 0..5: y; var 0..4: w; var 0..4: v; {}
            constraint int_lin_le([-1,-1],[z,w],-4); constraint int_lin_le([-1,-1],[z,v],-4);
            constraint int_lin_le([1,1],[w,v],4); constraint int_lin_eq([1,1,-1],[x,y,t],0);
            constraint int_eq_reif(z,t,b0); {chain} constraint bool_clause([b{links}],[]); solve minimize t;",
            String::from_iter((0..=links).map(|k| format!("var bool: b{k};")))
        );
        let model = crate::flatzinc::read("test", text.as_bytes()).unwrap();
        let shared = SharedState::new(|_, _| ControlFlow::Continue(()));
        assert_eq!(solve(&model, &Options::default(), &shared), Ok(Ending::Exhausted));
        assert_eq!(shared.progress().objective, Some(2), "with {links} links");
    }
}

/// Solves in free search, with one solution as the debug solution.
fn agrees(case: &Case, seed: u64) {
    let _named = FailingCase(format!("seed {seed}:\n{}\n{:?}", case.describe(), case.model.goal));
    let solutions = case.enumerate();
    let known = solutions.iter().nth(seed as usize % solutions.len().max(1));
    let debug_solution = known.map(|solution| case.model.var_ids().zip(solution.iter().copied()).collect());
    check(case, &solutions, &Options { all_solutions: true, free: true, debug_solution, ..Options::default() });
}

#[test]
fn clauses_keep_their_solutions() {
    for seed in seeds(500) {
        let mut case = Case::new(seed);
        let bools: Vec<Value> = (0..8).map(|_| case.bool()).collect();
        for _ in 0..case.rng.usize(6..20) {
            let len = case.rng.usize(2..=3);
            let members = case.rng.choose_multiple(bools.iter().copied(), len);
            let (positive, negative): (Vec<Value>, Vec<Value>) = members.into_iter().partition(|_| case.rng.bool());
            let arguments = [case.array(&positive), case.array(&negative)];
            case.post("bool_clause", &arguments);
        }
        let weights: Vec<i64> = (0..8).map(|_| case.rng.i64(-3..=5)).collect();
        let arguments = [case.constants(&weights), case.array(&bools), Value::int(6)];
        case.post("bool_lin_le", &arguments);
        case.model.outputs.truncate(4 + seed as usize % 8);
        agrees(&case, seed);
    }
}

#[test]
fn dominance_keeps_an_optimum_of_an_integer_program() {
    let mut narrowed = 0;
    for seed in seeds(600) {
        let mut case = Case::new(seed);
        let xs: Vec<Value> = (0..4).map(|k| if k == 0 { case.var(0..=3) } else { case.interval(-1..=3) }).collect();
        for _ in 0..case.rng.usize(1..=3) {
            let weights: Vec<i64> = (0..4).map(|_| case.rng.i64(-3..=1)).collect();
            let arguments = [case.constants(&weights), case.array(&xs), Value::int(case.rng.i64(-5..=2))];
            case.post("int_lin_le", &arguments);
        }
        if seed % 5 == 0 {
            let arguments = [case.constants(&[1, -2]), case.array(&xs[..2]), Value::int(case.rng.i64(-1..=1))];
            case.post("int_lin_eq", &arguments);
        }
        let (sign, least) = (case.rng.choice([1, -1]).unwrap(), case.rng.choice([-16, -16, 2]).unwrap());
        let total = case.var_in(IntSet::range(least, 12).mapped(sign, 0));
        let costs: Vec<i64> = (0..4).map(|_| case.rng.i64(-1..=3)).chain([-sign]).collect();
        let arguments = [case.constants(&costs), case.array(&[&xs[..], &[total]].concat()), Value::int(0)];
        case.post(if seed % 4 == 0 { "int_lin_le" } else { "int_lin_eq" }, &arguments);
        case.model.goal.objective = if sign > 0 { Objective::Minimize(total) } else { Objective::Maximize(total) };
        let values = |dominance: bool| {
            let vars = Problem::new(&case.model, &Parameters { dominance, ..Parameters::default() }.into(), true)
                .unwrap()
                .vars;
            (1..=4).map(|number| vars.domain(vars.view(VarId(number)).var).len()).sum::<u64>()
        };
        narrowed += u64::from(values(true) < values(false));
        agrees(&case, seed);
    }
    assert!(4 * narrowed > seeds(600).end, "only {narrowed} were narrowed");
}
