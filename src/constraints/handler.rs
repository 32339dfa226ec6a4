//! What a family of constraints gives the solver.

use crate::lowering::Builder;
use crate::model::Args;

/// Adds what follows from several constraints together, once all are posted.
pub type Detector = fn(&mut Builder);

/// Implemented by the enum of a family's predicates.
pub trait ConstraintHandler: Copy {
    /// They run in this order, whether or not the model calls the family.
    const DETECTORS: &[Detector] = &[];

    /// Posts one call as clauses, linear rows and propagators.
    fn lower(self, builder: &mut Builder, args: &Args);
}
