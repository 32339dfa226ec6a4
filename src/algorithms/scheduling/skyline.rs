//! Packs rectangles bottom-left onto a skyline, the tallest first.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

pub struct Rectangle {
    /// Where its left and its bottom may lie.
    pub x: RangeInclusive<i64>,
    pub y: RangeInclusive<i64>,
    pub width: i64,
    pub height: i64,
}

/// The left and bottom of each rectangle, or `None` for one that found no room. Those that must lie low go first.
pub fn pack(rectangles: &[Rectangle], work: &mut usize) -> Vec<Option<(i64, i64)>> {
    let mut order: Vec<usize> = (0..rectangles.len()).collect();
    order.sort_by_key(|&k| (*rectangles[k].y.end(), Reverse((rectangles[k].height, rectangles[k].width))));
    // Where the height of the skyline changes, and its height from there on.
    let mut skyline = vec![(i64::MIN, i64::MIN)];
    let mut places = vec![None; rectangles.len()];
    for k in order {
        let Rectangle { x, y, width, height } = &rectangles[k];
        let step_at = |left: i64| skyline.partition_point(|step| step.0 <= left) - 1;
        let (first, last) = (step_at(*x.start()), step_at(*x.end()));
        let resting_places = (first..=last).map(|step| {
            let left = skyline[step].0.max(*x.start());
            let below = skyline[step..].iter().take_while(|step| step.0 < left + width).inspect(|_| *work += 1);
            (below.fold(*y.start(), |bottom, step| bottom.max(step.1)), left)
        });
        let Some((bottom, left)) = resting_places.min().filter(|place| place.0 <= *y.end()) else { continue };
        places[k] = Some((left, bottom));
        if *width > 0 && *height > 0 {
            let (from, to) = (skyline.partition_point(|step| step.0 < left), step_at(left + width));
            let beyond = skyline[to].1;
            skyline.splice(from..to + 1, [(left, bottom + height), (left + width, beyond)]);
            skyline.dedup_by_key(|step| step.1);
        }
    }
    places
}
