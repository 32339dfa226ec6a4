//! The arguments of constraints, one word each.

/// An integer or Boolean variable of the model. Variable 0 is always the constant zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub u32);

impl VarId {
    pub const ZERO: VarId = VarId(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a constraint is tied to the Boolean that follows its predicate's arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reification {
    None,
    /// The Boolean implies the predicate.
    Half,
    Full,
}

/// A `Value`, unpacked. Each `u32` is an index into the model's table of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int(i64),
    Bool(bool),
    Var(VarId),
    Set(u32),
    SetVar(u32),
    Array { start: u32, len: u32 },
    Float(u32),
    FloatVar(u32),
}

/// A `Kind` in 64 bits: three of tag, and 61 that hold any integer within `LIMIT`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value(i64);

/// The most elements in one array.
pub const LONGEST_ARRAY: usize = 1 << 27;

impl From<Kind> for Value {
    #[inline]
    fn from(kind: Kind) -> Value {
        let (tag, payload) = match kind {
            Kind::Int(value) => (0, value),
            Kind::Bool(value) => (1, value.into()),
            Kind::Var(var) => (2, var.0.into()),
            Kind::Set(index) => (3, index.into()),
            Kind::SetVar(index) => (4, index.into()),
            Kind::Array { start, len } => (5, i64::from(len) << 32 | i64::from(start)),
            Kind::Float(index) => (6, index.into()),
            Kind::FloatVar(index) => (7, index.into()),
        };
        Value(payload << 3 | tag)
    }
}

impl From<VarId> for Value {
    fn from(var: VarId) -> Value {
        Kind::Var(var).into()
    }
}

impl Value {
    pub fn int(value: i64) -> Value {
        Kind::Int(value).into()
    }

    pub fn bool(value: bool) -> Value {
        Kind::Bool(value).into()
    }

    #[inline]
    pub fn kind(self) -> Kind {
        let payload = self.0 >> 3;
        match self.0 & 7 {
            0 => Kind::Int(payload),
            1 => Kind::Bool(payload != 0),
            2 => Kind::Var(VarId(payload as u32)),
            3 => Kind::Set(payload as u32),
            4 => Kind::SetVar(payload as u32),
            5 => Kind::Array { start: payload as u32, len: (payload >> 32) as u32 },
            6 => Kind::Float(payload as u32),
            _ => Kind::FloatVar(payload as u32),
        }
    }

    /// An integer or Boolean as `variable + constant`.
    #[inline]
    pub fn term(self) -> (VarId, i64) {
        let payload = self.0 >> 3;
        debug_assert!(self.0 & 7 <= 2, "{self:?} is not an integer");
        if self.0 & 7 == 2 { (VarId(payload as u32), 0) } else { (VarId::ZERO, payload) }
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.kind().fmt(out)
    }
}
