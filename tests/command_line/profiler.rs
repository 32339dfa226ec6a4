//! `--cp-profiler`, against a listener that stands in for the IDE, and the standard statistics.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::net::TcpListener;

use crate::support::{answer, finish, pigeons, queens, run, start, statistic};

const SOLVED: u8 = 0;
const FAILED: u8 = 1;
const BRANCH: u8 = 2;

struct Node {
    /// With its tree.
    parent: (i32, i32),
    status: u8,
    label: String,
}

/// The solver's output and the nodes that it sent, after checking that they form whole binary trees.
fn profiled(model: &str, flags: &[&str]) -> (String, BTreeMap<(i32, i32), Node>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("7,{}", listener.local_addr().unwrap().port());
    let child = start(model, &[flags, &["-s", "--cp-profiler", &address]].concat());
    let reader = std::thread::spawn(move || {
        let mut bytes = Vec::new();
        listener.accept().unwrap().0.read_to_end(&mut bytes).map(|_| bytes).unwrap()
    });
    let run = finish(child);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    let bytes = reader.join().unwrap();
    let (mut messages, mut rest) = (Vec::new(), &bytes[..]);
    while let Some((size, tail)) = rest.split_first_chunk() {
        let (message, tail) = tail.split_at(u32::from_le_bytes(*size) as usize);
        messages.push(message);
        rest = tail;
    }
    let [first, middle @ .., [1]] = &messages[..] else { panic!("the last message is not Done") };
    assert_eq!(first[..7], [2, 3, 0, 0, 0, 3, 2]);
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&first[11..]).unwrap()["execution_id"], 7);
    let (mut nodes, mut slots) = (BTreeMap::new(), BTreeSet::new());
    for message in middle.iter().filter(|message| message[0] == 0) {
        let field = |k: usize| i32::from_be_bytes(message[1 + 4 * k..][..4].try_into().unwrap());
        let (id, parent, status) = ((field(1), field(0)), (field(4), field(3)), message[33]);
        assert!(parent.1 == -1 || slots.remove(&(parent, field(6))), "node {id:?} has no free place");
        slots.extend((0..field(7)).map(|alternative| (id, alternative)));
        assert!(
            nodes
                .insert(id, Node { parent, status, label: String::from_utf8(message[39..].into()).unwrap() })
                .is_none()
        );
    }
    assert!(slots.is_empty(), "{slots:?} never came");
    (run.stdout, nodes)
}

#[test]
fn the_tree_has_each_decision_failure_and_solution() {
    let model = queens(6, 6);
    for flags in [&["-a"][..], &["-a", "--no-learning"]] {
        let annotated =
            model.replace("solve", "solve :: int_search([q0, q1, q2, q3, q4, q5], input_order, indomain_min)");
        let (output, nodes) = profiled(&annotated, flags);
        let count = |status| nodes.values().filter(|node| node.status == status).count().to_string();
        assert_eq!(
            [SOLVED, FAILED, BRANCH].map(count),
            ["nSolutions", "failures", "nodes"].map(|name| statistic(&output, name))
        );
        assert_eq!(statistic(&output, "work"), statistic(&answer(&annotated, &[flags, &["-s"]].concat()), "work"));
        // Each label on the way to a solution holds in it.
        let leaves = nodes.iter().filter(|(_, node)| node.status == SOLVED);
        for ((leaf, _), solution) in leaves.zip(output.split("----------\n")) {
            let path = std::iter::successors(nodes.get(leaf), |node| nodes.get(&node.parent));
            for label in path.map(|node| &node.label).filter(|label| label.starts_with('q')) {
                let [name, relation, bound] = label.split(' ').collect::<Vec<_>>()[..] else { panic!("{label}") };
                let value = &solution.split_once(&format!("{name} = ")).unwrap().1[..1];
                let order = value.cmp(bound);
                let holds = [("=", order.is_eq()), ("!=", order.is_ne()), ("<=", order.is_le()), (">=", order.is_ge())];
                assert!(holds.contains(&(relation, true)), "{label} in {solution}");
            }
        }
        assert!(nodes[&(0, 1)].label.starts_with("q0 "));
    }
}

#[test]
fn free_search_sends_a_tree_for_each_restart() {
    let (output, nodes) = profiled(&pigeons(7), &["-f"]);
    assert!(output.contains("==========") && nodes.values().filter(|node| node.parent.1 == -1).count() > 1);
}

#[test]
fn a_malformed_address_is_refused() {
    let refused = finish(
        crate::support::bosquet()
            .args(["--cp-profiler", "6565", "m.fzn"])
            .stderr(std::process::Stdio::piped())
            .spawn()
            .unwrap(),
    );
    assert!(refused.code == Some(2) && refused.stderr.contains("as in `1,6565`"), "{}", refused.stderr);
}

#[test]
fn the_standard_statistics_count_what_they_name() {
    let model = format!("var set of 1..3: s; var bool: b;\n{}", queens(8, 8));
    let output = run(&model, &["-a", "-s"]).stdout;
    let number = |name| statistic(&output, name).parse::<f64>().unwrap();
    assert_eq!(["intVariables", "boolVariables", "setVariables", "floatVariables"].map(number), [8.0, 1.0, 1.0, 0.0]);
    assert!(
        0.0 < number("backjumps") && number("backjumps") < number("nogoods") && number("nogoods") <= number("failures")
    );
    assert!((1.0..1000.0).contains(&number("peakMem")));
    assert_eq!(statistic(&answer(&model, &["-a", "-s", "--no-learning"]), "nogoods"), "0");
}
