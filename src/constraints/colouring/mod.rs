//! Graph colouring: integers that differ in pairs or groups, where the objective is the number of their values, or the
//! highest one.

mod palette;
mod proof;
mod search;
mod symmetry;
#[cfg(test)]
mod tests;

use crate::constraints::specialist::add_specialist;
use crate::lowering::Builder;
use palette::Palette;

pub fn detect(builder: &mut Builder) {
    let Some(palette) = Palette::find(builder) else { return };
    let clique = palette.large_clique(builder.parameters());
    builder.fact(palette.colours.at_least(clique.len() as i64));
    symmetry::break_round(builder, &palette, &clique);
    let search = search::FewestColours::new(builder, palette, clique);
    // Where the choice of values is no part of the problem, the search for a cover of the variables is not needed.
    if search.has_one_list() {
        let colours = search.palette.colours;
        builder.structure.covers.iter_mut().for_each(|cover| cover.guides_search &= cover.total != colours);
        builder.structure.objective_is_bounded = true;
    }
    let colours = search.palette.colours;
    add_specialist(builder, search, colours);
}
