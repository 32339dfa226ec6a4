//! Chooses the cheapest fire stations that together reach six districts.

use std::ops::ControlFlow;
use std::time::Duration;

use bosquet::{Argument, Error, Model, Options};

const STATIONS: [(&str, i64, &[i64]); 5] = [
    ("Mill", 5, &[1, 2, 3]),
    ("Quay", 4, &[3, 4]),
    ("Hill", 6, &[4, 5, 6]),
    ("Gate", 2, &[1, 6]),
    ("Park", 3, &[2, 5]),
];

fn main() -> Result<(), Error> {
    let mut model = Model::new();
    let open = STATIONS.map(|_| model.bool_var());
    let total = model.int_var(0..=100)?;
    let reach = STATIONS.map(|(_, _, districts)| Argument::set(districts.iter().copied()));
    let costs = STATIONS.map(|(_, cost, _)| cost);
    model.post(
        "set_cover",
        &[Argument::set(1..=6), reach[..].into(), costs[..].into(), open[..].into(), total.into()],
    )?;
    model.minimize(total)?;

    let mut options = Options::default();
    options.time_limit = Some(Duration::from_secs(10));
    let status = model.solve(&options, |solution| {
        let chosen = STATIONS.iter().zip(open).filter(|&(_, open)| solution.value(open) == 1);
        println!("cost {}: {:?}", solution.value(total), chosen.map(|(station, _)| station.0).collect::<Vec<_>>());
        ControlFlow::Continue(())
    })?;
    println!("{status:?}");
    Ok(())
}
