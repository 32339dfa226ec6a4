//! A covering problem in compact form, rebuilt in place at each node.

const ABSENT: u32 = u32::MAX;

/// Lists of numbers, stored end to end.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of items in all lists together.
    pub fn size(&self) -> usize {
        self.items.len()
    }

    /// Where list `k` lies among all items.
    #[inline]
    pub fn span(&self, k: usize) -> std::ops::Range<usize> {
        k.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[k] as usize
    }

    #[inline]
    pub fn slice(&self, k: usize) -> &[u32] {
        &self.items[self.span(k)]
    }

    #[inline]
    pub fn of(&self, k: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.slice(k).iter().map(|&item| item as usize)
    }

    pub fn push(&mut self, items: impl IntoIterator<Item = usize>) {
        self.items.extend(items.into_iter().map(|item| item as u32));
        self.ends.push(self.items.len() as u32);
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.items.clear();
    }

    /// Makes list `k`, for each `k < count`, the ascending numbers of the lists of `other` that hold `k`.
    pub fn invert(&mut self, other: &Lists, count: usize) {
        self.ends.clear();
        self.ends.resize(count, 0);
        other.items.iter().for_each(|&item| self.ends[item as usize] += 1);
        let mut start = 0;
        for end in &mut self.ends {
            start += std::mem::replace(end, start);
        }
        self.items.resize(other.size(), 0);
        for list in 0..other.len() {
            for item in other.of(list) {
                self.items[self.ends[item] as usize] = list as u32;
                self.ends[item] += 1;
            }
        }
    }
}

/// Rows to be covered by sets of non-negative cost. Both are numbered from 0 as they arrive, and
/// keep the caller's numbers as labels.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// By row: the sets that hold it, in the order given.
    pub holders: Lists,
    /// By set: its rows.
    pub members: Lists,
    pub costs: Vec<f64>,
    pub row_labels: Vec<usize>,
    pub set_labels: Vec<usize>,
    set_numbers: Vec<u32>,
}

impl Instance {
    /// Starts again, for sets labelled below `labels`.
    pub fn clear(&mut self, labels: usize) {
        self.set_labels.drain(..).for_each(|label| self.set_numbers[label] = ABSENT);
        self.set_numbers.resize(labels, ABSENT);
        self.row_labels.clear();
        self.holders.clear();
    }

    /// Adds a row with the distinct labels of the sets that hold it.
    pub fn add_row(&mut self, label: usize, holders: impl IntoIterator<Item = usize>) {
        self.row_labels.push(label);
        self.holders.push(holders.into_iter().map(|set| {
            if self.set_numbers[set] == ABSENT {
                self.set_numbers[set] = self.set_labels.len() as u32;
                self.set_labels.push(set);
            }
            self.set_numbers[set] as usize
        }));
    }

    /// Completes the instance, given the cost of each label.
    pub fn finish(&mut self, cost: impl Fn(usize) -> f64) {
        self.members.invert(&self.holders, self.set_labels.len());
        self.costs.clear();
        self.costs.extend(self.set_labels.iter().map(|&label| cost(label)));
    }

    /// The rows and the sets that are kept, in their order. A set that is left with no row goes too.
    pub fn restricted(&self, keeps_row: impl Fn(usize) -> bool, keeps_set: impl Fn(usize) -> bool) -> Instance {
        let (mut part, mut numbers) = (Instance::default(), vec![ABSENT; self.rows()]);
        for row in (0..self.rows()).filter(|&row| keeps_row(row)) {
            numbers[row] = part.row_labels.len() as u32;
            part.row_labels.push(self.row_labels[row]);
        }
        let (items, mut end) = (&mut part.members.items, 0);
        items.resize(self.members.size() + 1, 0);
        for set in (0..self.sets()).filter(|&set| keeps_set(set)) {
            let start = end;
            for row in self.members.of(set) {
                items[end] = numbers[row];
                end += usize::from(numbers[row] != ABSENT);
            }
            if end > start {
                part.members.ends.push(end as u32);
                part.costs.push(self.costs[set]);
                part.set_labels.push(self.set_labels[set]);
            }
        }
        items.truncate(end);
        part.holders.invert(&part.members, part.row_labels.len());
        part
    }

    /// The instance of some ascending rows that share no set with the others, and its sets, in time for its own size.
    pub fn of_rows(&self, rows: &[usize]) -> (Instance, Vec<usize>) {
        let mut sets: Vec<usize> = rows.iter().flat_map(|&row| self.holders.of(row)).collect();
        sets.sort_unstable();
        sets.dedup();
        let mut part = Instance {
            costs: sets.iter().map(|&set| self.costs[set]).collect(),
            row_labels: rows.iter().map(|&row| self.row_labels[row]).collect(),
            set_labels: sets.iter().map(|&set| self.set_labels[set]).collect(),
            ..Instance::default()
        };
        for &row in rows {
            part.holders.push(self.holders.of(row).map(|set| sets.partition_point(|&other| other < set)));
        }
        part.members.invert(&part.holders, sets.len());
        (part, sets)
    }

    /// By set: its rows among those that are kept, numbered as they come.
    pub fn members_among(&self, is_kept: &[bool]) -> Lists {
        let after = |count: &mut u32, &is_kept: &bool| Some(std::mem::replace(count, *count + u32::from(is_kept)));
        let numbers: Vec<u32> = is_kept.iter().scan(0, after).collect();
        let (mut items, mut ends, mut end) = (vec![0; self.members.size() + 1], Vec::with_capacity(self.sets()), 0);
        for set in 0..self.sets() {
            for row in self.members.of(set) {
                items[end] = numbers[row];
                end += usize::from(is_kept[row]);
            }
            ends.push(end as u32);
        }
        items.truncate(end);
        Lists { ends, items }
    }

    pub fn row_lengths(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.rows()).map(|row| self.holders.span(row).len())
    }

    /// About the work of a pass over it.
    pub fn size(&self) -> usize {
        self.holders.size() + 2 * (self.rows() + self.sets())
    }

    pub fn rows(&self) -> usize {
        self.row_labels.len()
    }

    pub fn sets(&self) -> usize {
        self.set_labels.len()
    }

    /// The least cost of a holder of `row`, or 0 if it has none.
    pub fn cheapest(&self, row: usize) -> f64 {
        self.holders.of(row).map(|set| self.costs[set]).reduce(f64::min).unwrap_or(0.0)
    }
}
