//! Tells each long search which of its variables have changed, in time linear in the events.

use thin_vec::ThinVec;

use crate::engine::{Engine, Int, TrailedInt, Var};
use crate::lowering::Builder;

/// A position in one of the watched lists.
#[derive(Clone, Copy)]
pub struct Item {
    pub list: u32,
    pub index: u32,
}

/// Invariant: `stale` holds the indices that are marked in `is_stale`.
struct List {
    stale: Vec<u32>,
    is_stale: Vec<bool>,
}

impl List {
    fn mark(&mut self, index: u32) {
        if !std::mem::replace(&mut self.is_stale[index as usize], true) {
            self.stale.push(index);
        }
    }
}

pub struct Changes {
    lists: Vec<List>,
    /// By variable number.
    watchers: Vec<ThinVec<Item>>,
    /// The items that changed above the root. Those from `logged` on have since changed back.
    log: Vec<Item>,
    logged: TrailedInt,
    /// How much of the trail, and how many changes at the root, have been read.
    read: TrailedInt,
    read_at_root: usize,
}

impl Changes {
    pub fn new(builder: &mut Builder) -> Changes {
        let (logged, read) = (builder.new_trailed_int(0), builder.new_trailed_int(0));
        Changes { lists: Vec::new(), watchers: Vec::new(), log: Vec::new(), logged, read, read_at_root: 0 }
    }

    /// Starts a list, all of which is stale.
    pub fn watch(&mut self, xs: &[Int]) -> u32 {
        let list = self.lists.len() as u32;
        self.lists.push(List { stale: (0..xs.len() as u32).collect(), is_stale: vec![true; xs.len()] });
        for (x, index) in xs.iter().zip(0..) {
            self.watchers.resize_with(self.watchers.len().max(x.var.number() + 1), ThinVec::new);
            self.watchers[x.var.number()].push(Item { list, index });
        }
        list
    }

    /// Notes a change that no backjump undoes.
    pub fn mark(&mut self, var: Var) {
        for item in self.watchers.get(var.number()).into_iter().flatten() {
            self.lists[item.list as usize].mark(item.index);
        }
    }

    /// Notes a change that lasts as long as the current level. Call `catch_up` first.
    pub fn touch(&mut self, engine: &mut Engine, item: Item) {
        self.lists[item.list as usize].mark(item.index);
        self.log.push(item);
        engine.put(self.logged, self.log.len() as i64);
    }

    /// Notes what the engine has done and undone since the last call.
    pub fn catch_up(&mut self, engine: &mut Engine) {
        if self.lists.is_empty() {
            return;
        }
        let domains = engine.domains();
        let affected = |var: Var| engine.values().meaning(var).map(|(owner, _)| owner).into_iter().chain([var]);
        let (count, at_root) = domains.root_changes(self.read_at_root);
        self.read_at_root = count;
        match at_root {
            Some(vars) => vars.iter().copied().flat_map(affected).for_each(|var| self.mark(var)),
            None => (0..self.watchers.len()).for_each(|number| self.mark(Var::from_number(number))),
        }
        let logged = domains.get(self.logged) as usize;
        self.log.drain(logged..).for_each(|item| self.lists[item.list as usize].mark(item.index));
        let events = &domains.trail()[domains.get(self.read) as usize..];
        for var in events.iter().flat_map(|event| affected(event.var)) {
            self.log.extend(self.watchers.get(var.number()).into_iter().flatten());
        }
        self.log[logged..].iter().for_each(|item| self.lists[item.list as usize].mark(item.index));
        domains.charge(events.len() + self.log.len() - logged);
        engine.put(self.read, domains.trail().len() as i64);
        engine.put(self.logged, self.log.len() as i64);
    }

    /// An index of `list` that has changed since it was last returned.
    pub fn pop_stale(&mut self, list: u32) -> Option<usize> {
        let list = &mut self.lists[list as usize];
        let index = list.stale.pop()? as usize;
        list.is_stale[index] = false;
        Some(index)
    }
}
