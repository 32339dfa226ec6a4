//! Follows one worker's search as a binary tree, for a profiler.
//!
//! A decision is a left branch. What a conflict implies at the level that it jumps back to is the right branch there,
//! and the right branches that it jumps over are skipped. Each return to the root starts a new tree.

use std::fmt::Debug;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::engine::{Atom, Engine, Int, Var};
use crate::lowering::Builder;
use crate::model::{Kind, Model, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStatus {
    Solved,
    Failed,
    Branch,
    Skipped,
}

/// Where a node hangs: from no parent if it is a root, or else as the left (0) or right (1) child.
#[derive(Clone, Default)]
pub struct Slot {
    pub parent: Option<(i32, i32)>,
    pub label: String,
}

pub trait TreeObserver: Debug + Send + Sync {
    /// Nodes are numbered from 0 in each tree.
    fn node(&self, tree: i32, number: i32, slot: &Slot, status: NodeStatus);
}

pub struct Tree {
    observer: Arc<dyn TreeObserver>,
    /// The printed variables, by the engine's variable behind each. A Boolean that is an atom has that atom.
    ints: HashMap<Var, (String, Int)>,
    booleans: HashMap<Atom, String>,
    tree: i32,
    next_number: i32,
    /// The branch nodes whose right child is still to come, each with the engine's level before its decision.
    open: Vec<(i32, usize)>,
    /// Where the node that the engine is at belongs, and its level. `None` once it is reported.
    current: Option<(Slot, usize)>,
}

/// Each printed scalar, with its name and indices.
fn named_outputs(model: &Model) -> Vec<(String, Value)> {
    let mut named = Vec::new();
    for output in &model.outputs {
        named.extend(output.dimensions.is_empty().then(|| (output.name.clone(), output.value)));
        for (mut rest, &element) in (0..).zip(model.elements(output.value)) {
            let index = |&(min, max): &(i64, i64)| {
                let index = min + rest % (max - min + 1);
                rest /= max - min + 1;
                index.to_string()
            };
            let mut indices: Vec<String> = output.dimensions.iter().rev().map(index).collect();
            indices.reverse();
            named.push((format!("{}[{}]", output.name, indices.join(",")), element));
        }
    }
    named
}

impl Tree {
    /// It adds no variable, so the search is the same with a tree and without.
    pub fn new(observer: Arc<dyn TreeObserver>, builder: &Builder) -> Tree {
        let (mut ints, mut booleans) = (HashMap::new(), HashMap::new());
        for (name, value) in named_outputs(builder.problem.model) {
            let Kind::Var(var) = value.kind() else { continue };
            if builder.problem.model.is_bool[var.index()] {
                booleans.entry(builder.atom_of(value)).or_insert(name);
            } else if let Some(x) = builder.existing_int(var) {
                ints.entry(x.var.positive()).or_insert((name, x));
            }
        }
        Tree { observer, ints, booleans, tree: -1, next_number: 0, open: Vec::new(), current: None }
    }

    fn label(&self, engine: &Engine, atom: Atom) -> String {
        for (side, value) in [(atom, true), (!atom, false)] {
            if let Some(name) = self.booleans.get(&side) {
                return format!("{name} = {value}");
            }
        }
        let (var, value, relations) = match engine.values().meaning(atom.var) {
            Some((var, value)) => (var, value, [if atom.var.is_negated() { "!=" } else { "=" }; 2]),
            None => (atom.var, atom.bound, [">=", "<="]),
        };
        let unnamed = (format!("_{}", var.number()), var.positive().into());
        let (name, x) = self.ints.get(&var.positive()).unwrap_or(&unnamed);
        let (relation, value) = if x.var == var { (relations[0], value) } else { (relations[1], -value) };
        format!("{name} {relation} {}", value + x.offset)
    }

    fn report(&mut self, slot: &Slot, status: NodeStatus) -> i32 {
        if slot.parent.is_none() {
            (self.tree, self.next_number) = (self.tree.wrapping_add(1), 0);
        }
        self.observer.node(self.tree, self.next_number, slot, status);
        self.next_number = self.next_number.wrapping_add(1);
        self.next_number.wrapping_sub(1)
    }

    /// Skips the right branches at `level` and deeper.
    fn skip_from(&mut self, level: usize) {
        while let Some((number, _)) = self.open.pop_if(|&mut (_, at)| at >= level) {
            self.report(&Slot { parent: Some((number, 1)), label: String::new() }, NodeStatus::Skipped);
        }
    }

    /// Ends the present tree.
    pub fn restart(&mut self) {
        if let Some((slot, _)) = self.current.take().filter(|(slot, _)| slot.parent.is_some()) {
            self.report(&slot, NodeStatus::Skipped);
        }
        self.skip_from(0);
    }

    /// The slot of the node that the engine is at.
    fn locate(&mut self, engine: &Engine) -> Slot {
        let level = engine.level();
        match self.current.take() {
            Some((slot, at)) if at == level => return slot,
            Some((slot, _)) => _ = self.report(&slot, NodeStatus::Skipped),
            None => {}
        }
        self.skip_from(level + 1);
        let parent = self.open.pop().map(|(number, _)| (number, 1));
        Slot { parent, label: String::new() }
    }

    /// Call it before the engine decides `atom`.
    pub fn branch(&mut self, engine: &Engine, atom: Atom) {
        let slot = self.locate(engine);
        let number = self.report(&slot, NodeStatus::Branch);
        self.open.push((number, engine.level()));
        self.current = Some((Slot { parent: Some((number, 0)), label: self.label(engine, atom) }, engine.level() + 1));
    }

    pub fn leaf(&mut self, engine: &Engine, status: NodeStatus) {
        let slot = self.locate(engine);
        self.report(&slot, status);
    }

    /// Call it once a conflict is resolved, with the atom that it implied.
    pub fn backjumped(&mut self, engine: &Engine, implied: Option<Atom>) {
        let label = implied.map_or(String::new(), |atom| self.label(engine, atom));
        self.current = Some((Slot { label, ..self.locate(engine) }, engine.level()));
    }
}
