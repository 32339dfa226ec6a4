//! A network in the making. Each node is a decision, or a function of earlier nodes. A constraint is a node with a
//! range that its value must keep to. Arithmetic wraps, which can only mislead the search.

pub type Node = usize;

/// Reads the values of all nodes, and adds what it visits to the work.
pub type Formula = Box<dyn Fn(&[i64], &mut usize) -> i64>;

/// `scale * node + offset`, or `scale * [node = value] + offset`. It needs no node of its own.
#[derive(Clone, Copy, Debug)]
pub struct Signal {
    pub(super) node: Node,
    pub(super) value: Option<i64>,
    pub(super) scale: i64,
    pub(super) offset: i64,
}

impl Signal {
    /// Node 0 is always zero.
    pub fn constant(offset: i64) -> Signal {
        Signal { node: 0, value: None, scale: 0, offset }
    }

    pub fn of(node: Node) -> Signal {
        Signal { node, value: None, scale: 1, offset: 0 }
    }

    pub fn affine(self, scale: i64, offset: i64) -> Signal {
        let offset = self.offset.wrapping_mul(scale).wrapping_add(offset);
        Signal { scale: self.scale.wrapping_mul(scale), offset, ..self }
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.scale == 0).then_some(self.offset)
    }

    /// 1 if the signal has this value, and otherwise 0.
    pub fn is(self, wanted: i64) -> Signal {
        let rest = wanted.wrapping_sub(self.offset);
        if self.scale == 0 || rest.wrapping_rem(self.scale) != 0 {
            return Signal::constant((self.scale == 0 && rest == 0).into());
        }
        match (self.value, rest.wrapping_div(self.scale)) {
            (None, value) => Signal { value: Some(value), ..Signal::of(self.node) },
            (_, 0) => Signal { scale: -1, offset: 1, ..self },
            (_, 1) => Signal { scale: 1, offset: 0, ..self },
            _ => Signal::constant(0),
        }
    }

    #[inline]
    pub fn read(self, values: &[i64]) -> i64 {
        let read = values[self.node];
        self.value.map_or(read, |value| (read == value).into()).wrapping_mul(self.scale).wrapping_add(self.offset)
    }
}

/// What a node makes of its sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    None,
    AtMostZero,
    IsZero,
}

impl Test {
    #[inline]
    pub(super) fn apply(self, sum: i64) -> i64 {
        match self {
            Test::None => sum,
            Test::AtMostZero => (sum <= 0).into(),
            Test::IsZero => (sum == 0).into(),
        }
    }
}

pub(super) enum Rule {
    /// Its domain, as ascending ranges.
    Decision(Vec<(i64, i64)>),
    /// Of the inputs. It is kept up to date by differences.
    Sum(Test),
    /// The first input is a position among the others, from 1.
    Element,
    Formula(Formula),
}

pub(super) struct Definition {
    pub rule: Rule,
    pub inputs: Box<[Signal]>,
    pub range: (i64, i64),
}

pub struct Draft {
    pub(super) nodes: Vec<Definition>,
    /// How many inputs all nodes have.
    pub size: usize,
}

impl Default for Draft {
    fn default() -> Draft {
        let mut draft = Draft { nodes: Vec::new(), size: 0 };
        draft.add(Rule::Sum(Test::None), Vec::new());
        draft
    }
}

impl Draft {
    fn add(&mut self, rule: Rule, inputs: Vec<Signal>) -> Signal {
        self.size += inputs.len();
        self.nodes.push(Definition { rule, inputs: inputs.into(), range: (i64::MIN, i64::MAX) });
        Signal::of(self.nodes.len() - 1)
    }

    pub fn decision(&mut self, domain: Vec<(i64, i64)>) -> Node {
        self.add(Rule::Decision(domain), Vec::new()).node
    }

    /// The decision that a signal is, if it is one.
    pub fn as_decision(&self, signal: Signal) -> Option<Node> {
        let is_decision = matches!(self.nodes[signal.node].rule, Rule::Decision(_));
        (is_decision && signal.value.is_none() && (signal.scale, signal.offset) == (1, 0)).then_some(signal.node)
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Signal>, test: Test) -> Signal {
        let mut offset = 0i64;
        let strip = |term: Signal| {
            offset = offset.wrapping_add(term.offset);
            (term.scale != 0).then_some(Signal { offset: 0, ..term })
        };
        let mut terms: Vec<Signal> = terms.into_iter().filter_map(strip).collect();
        match (&terms[..], test) {
            ([], _) => Signal::constant(test.apply(offset)),
            ([only], Test::None) => only.affine(1, offset),
            ([only], Test::IsZero) => only.affine(1, offset).is(0),
            _ => {
                terms[0].offset = offset;
                self.add(Rule::Sum(test), terms)
            }
        }
    }

    /// `index` counts from 1, and is confined to the cells, of which there is at least one.
    pub fn element(&mut self, index: Signal, cells: impl IntoIterator<Item = Signal>) -> Signal {
        let inputs: Vec<Signal> = [index].into_iter().chain(cells).collect();
        self.confine(index, 1, inputs.len() as i64 - 1);
        self.add(Rule::Element, inputs)
    }

    /// `formula` may read only `inputs`.
    pub fn formula(&mut self, inputs: Vec<Signal>, formula: Formula) -> Signal {
        self.add(Rule::Formula(formula), inputs)
    }

    /// Requires `min <= signal <= max`.
    pub fn confine(&mut self, signal: Signal, min: i64, max: i64) {
        let allows = |value: i64| (min..=max).contains(&value);
        let is_two_valued = signal.value.is_some() || signal.scale == 0;
        if is_two_valued && allows(signal.offset) && allows(signal.offset.wrapping_add(signal.scale)) {
            return;
        }
        let is_own = is_two_valued || signal.scale.unsigned_abs() != 1;
        let Signal { node, scale, offset, .. } =
            if is_own { self.add(Rule::Sum(Test::None), vec![signal]) } else { signal };
        let [a, b] = [min, max].map(|end| end.saturating_sub(offset).saturating_mul(scale));
        let range = &mut self.nodes[node].range;
        *range = (range.0.max(a.min(b)), range.1.min(a.max(b)));
    }
}
