//! The bounds of all variables, and the single trail that records how they came about.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use super::atom::{Atom, Bounds, Packed, Var};
use super::debug_solution::DebugSolution;
use super::history::EventLists;
use crate::parameters::Parameters;

pub(super) const NO_EVENT: u32 = u32::MAX;

/// An inference contradicted the current bounds. The engine holds the details.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

pub type Outcome = Result<(), Conflict>;

/// Why an event happened.
#[derive(Clone, Copy, Debug)]
pub enum Reason {
    /// A decision, an assumption or a root fact.
    None,
    Atom(Packed),
    Clause(u32),
    /// A slice of the reason stack, which is cut back on backjump.
    Stored {
        start: u32,
        len: u32,
    },
    /// Term `term` of a linear row, or the row's condition.
    Row {
        row: u32,
        term: u32,
    },
    /// A bound moved over the removed values of a value list, starting at entry `from`.
    Holes {
        list: u32,
        from: u32,
    },
    /// `[x = v]` holds because both bounds are `v`.
    Fixed,
    Lazy {
        propagator: u32,
        payload: u32,
    },
}

/// One rise of a lower bound, whatever its size.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub old: i64,
    pub new: i64,
    pub var: Var,
    /// The previous event on the same signed variable.
    pub(super) previous: u32,
    pub level: u32,
    pub reason: Reason,
}

const _: () = assert!(size_of::<Event>() == 40);

/// An integer that is restored on backjump.
#[derive(Clone, Copy, Debug)]
pub struct TrailedInt(u32);

#[derive(Clone, Copy)]
struct History {
    root: i64,
    last: u32,
}

#[derive(Clone, Copy)]
struct LevelStart {
    events: u32,
    reasons: u32,
    cell_log: u32,
}

/// Invariant: above the root, the trail holds no root events; `commit_root` has dropped them.
pub struct Domains {
    pub(super) lower: Vec<i64>,
    history: Vec<History>,
    event_lists: RefCell<EventLists>,
    /// The parameter of that name, which every look into the past reads.
    history_walk: u32,
    /// The variables whose root bounds moved last, and how many moved before them.
    root_changes: (Vec<Var>, usize),
    pub(super) trail: Vec<Event>,
    levels: Vec<LevelStart>,
    pub(super) stored_reasons: Vec<Atom>,
    cells: Vec<i64>,
    cell_log: Vec<(TrailedInt, i64)>,
    /// The atom that could not be made true in the latest conflict, and why it had to be.
    pub(super) failure: (Atom, Reason),
    parameters: Arc<Parameters>,
    pub(super) debug_solution: Option<Box<DebugSolution>>,
    pub(super) counts: BTreeMap<&'static str, u64>,
    /// The work booked by those who only read the bounds.
    pub(super) charged: Cell<u64>,
}

impl Bounds for Domains {
    #[inline]
    fn bound(&self, var: Var) -> i64 {
        self.lower[var.index()]
    }
}

impl Domains {
    pub(super) fn new(parameters: Arc<Parameters>) -> Domains {
        Domains {
            event_lists: RefCell::default(),
            history_walk: parameters.history_walk,
            root_changes: (Vec::new(), 0),
            parameters,
            charged: Cell::new(0),
            debug_solution: None,
            counts: BTreeMap::new(),
            lower: Vec::new(),
            history: Vec::new(),
            trail: Vec::new(),
            levels: Vec::new(),
            stored_reasons: Vec::new(),
            cells: Vec::new(),
            cell_log: Vec::new(),
            failure: (Atom::FALSE, Reason::None),
        }
    }

    pub(super) fn new_var(&mut self, min: i64, max: i64) -> Var {
        let var = Var::from_number(self.var_count());
        self.lower.extend([min, -max]);
        self.history.extend([min, -max].map(|root| History { root, last: NO_EVENT }));
        var
    }

    /// Opens a Boolean that the root has made false.
    pub(super) fn reopen(&mut self, var: Var) {
        self.lower[(-var).index()] = -1;
        self.history[(-var).index()].root = -1;
    }

    #[inline]
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// Adds to the work counter, for an explanation, a hint or a heuristic.
    #[inline]
    pub fn charge(&self, work: usize) {
        self.charged.set(self.charged.get() + work as u64);
    }

    pub(super) fn count(&mut self, technique: &'static str) {
        *self.counts.entry(technique).or_default() += 1;
    }

    pub fn var_count(&self) -> usize {
        self.lower.len() / 2
    }

    #[inline]
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    #[inline]
    pub fn trail(&self) -> &[Event] {
        &self.trail
    }

    /// The atom decided at `level`, counted from 1.
    pub fn decision(&self, level: usize) -> Atom {
        let event = &self.trail[self.level_start(level)];
        event.var.at_least(event.new)
    }

    #[inline]
    pub(super) fn level_start(&self, level: usize) -> usize {
        level.checked_sub(1).map_or(0, |below| self.levels[below].events as usize)
    }

    /// The bounds that hold with no decision.
    #[inline]
    pub fn root(&self) -> Root<'_> {
        Root(self)
    }

    /// The bounds just before the event at `position`.
    #[inline]
    pub fn before(&self, position: usize) -> Past<'_> {
        Past { domains: self, position: position as u32 }
    }

    /// The latest event on `var` that `is_early`, which holds for its first few events and no others.
    #[inline]
    fn latest_event(&self, var: Var, is_early: impl Fn(u32) -> bool) -> Option<usize> {
        let mut event = self.history[var.index()].last;
        let mut steps = self.history_walk;
        while event != NO_EVENT {
            if is_early(event) {
                return Some(event as usize);
            } else if steps == 0 {
                return self.search_events(var, is_early);
            }
            (event, steps) = (self.trail[event as usize].previous, steps - 1);
        }
        None
    }

    #[cold]
    #[inline(never)]
    fn search_events(&self, var: Var, is_early: impl Fn(u32) -> bool) -> Option<usize> {
        let before = |&event: &u32| Some(self.trail[event as usize].previous).filter(|&event| event != NO_EVENT);
        let events = std::iter::successors(Some(self.history[var.index()].last), before);
        self.event_lists.borrow_mut().search(var, events, &is_early).map(|event| event as usize)
    }

    /// How many changes of root bounds there have been, and the variables of all but the first `seen`, unless
    /// some of those are forgotten. That takes as many changes as there are variables.
    pub fn root_changes(&self, seen: usize) -> (usize, Option<&[Var]>) {
        let (vars, forgotten) = &self.root_changes;
        (forgotten + vars.len(), seen.checked_sub(*forgotten).map(|first| &vars[first..]))
    }

    /// The position of the event that made a true atom true, or `None` for a root fact.
    #[inline]
    pub fn position(&self, atom: Atom) -> Option<usize> {
        debug_assert!(self.is_true(atom), "{atom:?} is not true");
        if self.history[atom.var.index()].root >= atom.bound {
            return None;
        }
        self.latest_event(atom.var, |event| self.trail[event as usize].old < atom.bound)
    }

    /// The level at which a true atom became true.
    pub fn level_of(&self, atom: Atom) -> usize {
        self.position(atom).map_or(0, |position| self.trail[position].level as usize)
    }

    #[inline]
    pub(super) fn set(&mut self, atom: Atom, reason: Reason) -> Outcome {
        let Atom { var, bound } = atom;
        let old = self.bound(var);
        if old >= bound {
            return Ok(());
        }
        let upper = -self.bound(-var);
        if bound > upper {
            self.failure = (var.at_least(upper + 1), reason);
            return Err(Conflict);
        }
        self.lower[var.index()] = bound;
        let previous = std::mem::replace(&mut self.history[var.index()].last, self.trail.len() as u32);
        self.trail.push(Event { old, new: bound, var, previous, level: self.levels.len() as u32, reason });
        Ok(())
    }

    #[inline]
    pub(super) fn store_reason(&mut self, atoms: &[Atom]) -> Reason {
        debug_assert!(atoms.iter().all(|&atom| self.is_true(atom)), "a reason must be true: {atoms:?}");
        if let [atom] = atoms
            && let Some(packed) = Packed::narrow(*atom)
        {
            return Reason::Atom(packed);
        }
        let start = self.stored_reasons.len() as u32;
        self.stored_reasons.extend_from_slice(atoms);
        Reason::Stored { start, len: atoms.len() as u32 }
    }

    pub(super) fn new_trailed_int(&mut self, value: i64) -> TrailedInt {
        self.cells.push(value);
        TrailedInt(self.cells.len() as u32 - 1)
    }

    #[inline]
    pub fn get(&self, cell: TrailedInt) -> i64 {
        self.cells[cell.0 as usize]
    }

    #[inline]
    pub(super) fn put(&mut self, cell: TrailedInt, value: i64) {
        let old = std::mem::replace(&mut self.cells[cell.0 as usize], value);
        if old != value {
            self.cell_log.push((cell, old));
        }
    }

    pub(super) fn push_level(&mut self) {
        self.levels.push(LevelStart {
            events: self.trail.len() as u32,
            reasons: self.stored_reasons.len() as u32,
            cell_log: self.cell_log.len() as u32,
        });
    }

    /// Undoes every level above `level`, telling `unfixed` each variable that loses its value.
    pub(super) fn undo_to(&mut self, level: usize, mut unfixed: impl FnMut(Var, i64)) {
        let start = self.levels[level];
        self.levels.truncate(level);
        self.event_lists.get_mut().truncate(start.events);
        for event in self.trail.drain(start.events as usize..).rev() {
            if event.new == -self.lower[(-event.var).index()] {
                unfixed(event.var, event.new);
            }
            self.lower[event.var.index()] = event.old;
            self.history[event.var.index()].last = event.previous;
        }
        for (cell, old) in self.cell_log.drain(start.cell_log as usize..).rev() {
            self.cells[cell.0 as usize] = old;
        }
        self.stored_reasons.truncate(start.reasons as usize);
    }

    /// Turns the root's events into plain facts.
    pub(super) fn commit_root(&mut self) {
        self.event_lists.get_mut().truncate(0);
        let (changed, forgotten) = &mut self.root_changes;
        if changed.len() > self.lower.len() / 2 {
            *forgotten += changed.len();
            changed.clear();
        }
        for event in self.trail.drain(..) {
            changed.extend((event.previous == NO_EVENT).then_some(event.var));
            self.history[event.var.index()] = History { root: event.new, last: NO_EVENT };
        }
        self.stored_reasons.clear();
        self.cell_log.clear();
    }
}

/// The bounds at the root.
#[derive(Clone, Copy)]
pub struct Root<'a>(&'a Domains);

impl Bounds for Root<'_> {
    #[inline]
    fn bound(&self, var: Var) -> i64 {
        self.0.history[var.index()].root
    }
}

/// The bounds at an earlier point of the trail.
#[derive(Clone, Copy)]
pub struct Past<'a> {
    domains: &'a Domains,
    position: u32,
}

impl<'a> Past<'a> {
    #[inline]
    pub fn root(&self) -> Root<'a> {
        self.domains.root()
    }

    /// Adds to the work counter: about one unit for each item that an explanation visits.
    #[inline]
    pub fn charge(&self, work: usize) {
        self.domains.charge(work);
    }

    /// The trail position that this view stops before.
    #[inline]
    pub fn position(&self) -> usize {
        self.position as usize
    }

    /// The whole trail, for `position`, `level_of` and views further back.
    #[inline]
    pub fn domains(&self) -> &'a Domains {
        self.domains
    }

    /// The latest event on `var` that this view sees.
    #[inline]
    pub(super) fn last_event(&self, var: Var) -> Option<usize> {
        self.domains.latest_event(var, |event| event < self.position)
    }
}

impl Bounds for Past<'_> {
    #[inline]
    fn bound(&self, var: Var) -> i64 {
        match self.last_event(var) {
            Some(event) => self.domains.trail[event].new,
            None => self.root().bound(var),
        }
    }
}
