//! Limits on a selection of items: budgets, degree limits and conflicts. A subset of what fits also fits.

/// The sizes of the selected items add up to at most `capacity`. Sizes are positive, and items are distinct.
#[derive(Clone, Debug)]
pub struct Knapsack {
    pub sizes: Vec<(usize, i64)>,
    pub capacity: i64,
}

impl Knapsack {
    pub fn at_most(count: usize, items: impl IntoIterator<Item = usize>) -> Knapsack {
        Knapsack { sizes: items.into_iter().map(|item| (item, 1)).collect(), capacity: count as i64 }
    }

    /// Whether some selection does not fit.
    pub fn binds(&self) -> bool {
        self.sizes.iter().map(|&(_, size)| size).sum::<i64>() > self.capacity
    }

    /// The most items of which no two fit together.
    pub fn exclusive_items(&self) -> Vec<usize> {
        let mut sizes = self.sizes.clone();
        sizes.sort_by_key(|&(_, size)| -size);
        let pairs = sizes.windows(2).take_while(|pair| pair[0].1 + pair[1].1 > self.capacity).count();
        sizes[..if pairs == 0 { 0 } else { pairs + 1 }].iter().map(|&(item, _)| item).collect()
    }

    /// What is left once the items that `is_taken` are in. Items are renumbered, and left out if they get no number.
    pub fn restricted(&self, is_taken: impl Fn(usize) -> bool, number: impl Fn(usize) -> Option<usize>) -> Knapsack {
        let load: i64 = self.sizes.iter().filter(|&&(item, _)| is_taken(item)).map(|&(_, size)| size).sum();
        let open = self.sizes.iter().filter(|&&(item, _)| !is_taken(item));
        let sizes = open.filter_map(|&(item, size)| Some((number(item)?, size))).collect();
        Knapsack { sizes, capacity: self.capacity - load }
    }
}

/// Knapsacks, and the room that a selection leaves in each.
#[derive(Clone, Debug, Default)]
pub struct Knapsacks {
    pub rows: Vec<Knapsack>,
    pub room: Vec<i64>,
    /// By item: its knapsacks, each with its size there.
    by_item: Vec<Vec<(usize, i64)>>,
}

impl Knapsacks {
    /// With nothing selected. Those that do not bind are left out.
    pub fn new(rows: impl IntoIterator<Item = Knapsack>) -> Knapsacks {
        let mut knapsacks = Knapsacks::default();
        rows.into_iter().filter(Knapsack::binds).for_each(|row| knapsacks.push(row, |_| false));
        knapsacks
    }

    pub fn push(&mut self, row: Knapsack, is_selected: impl Fn(usize) -> bool) {
        for &(item, size) in &row.sizes {
            self.by_item.resize(self.by_item.len().max(item + 1), Vec::new());
            self.by_item[item].push((self.rows.len(), size));
        }
        self.room.push(row.restricted(is_selected, |_| None).capacity);
        self.rows.push(row);
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    #[inline]
    pub fn of(&self, item: usize) -> &[(usize, i64)] {
        self.by_item.get(item).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn fits(&self, item: usize) -> bool {
        self.of(item).iter().all(|&(row, size)| size <= self.room[row])
    }

    pub fn is_overfull(&self) -> bool {
        self.room.iter().any(|&room| room < 0)
    }

    #[inline]
    pub fn select(&mut self, item: usize) {
        self.by_item.get(item).into_iter().flatten().for_each(|&(row, size)| self.room[row] -= size);
    }

    #[inline]
    pub fn deselect(&mut self, item: usize) {
        self.by_item.get(item).into_iter().flatten().for_each(|&(row, size)| self.room[row] += size);
    }

    pub fn empty_out(&mut self) {
        self.room.iter_mut().zip(&self.rows).for_each(|(room, row)| *room = row.capacity);
    }
}
