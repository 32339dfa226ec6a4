//! A population of schedules that breed, to minimise the greatest lateness.
//!
//! Where all resources are machines, a child lies between its parents in time, so it keeps every order that they agree
//! on, and tabu search improves it. Otherwise it takes a stretch of one parent's list of activities in the order of the
//! other (Hartmann's two-point crossover), and is generated and justified. A population that stalls is replaced.

use fastrand::Rng;

use super::generation::Generator;
use super::instance::Instance;
use super::tabu::Tabu;
use crate::parameters::Parameters;

#[derive(Clone)]
struct Schedule {
    times: Vec<i64>,
    lateness: i64,
}

pub struct Search {
    instance: Instance,
    mirror: Instance,
    generator: Generator,
    tabu: Option<Tabu>,
    /// Whether the tabu search is in the middle of a child.
    is_walking: bool,
    population: Vec<Schedule>,
    /// Schedules from outside, which are the next children.
    immigrants: Vec<Vec<i64>>,
    /// Children since the population's best improved.
    stalled: usize,
    /// How many populations have been replaced.
    generation: usize,
    children: usize,
    best: Option<Schedule>,
}

impl Search {
    pub fn new(instance: Instance, parameters: &Parameters) -> Search {
        Search {
            mirror: instance.mirrored(),
            tabu: Tabu::new(&instance, parameters.tabu_tenure, parameters.tabu_most_pairs),
            instance,
            generator: Generator::default(),
            is_walking: false,
            population: Vec::new(),
            immigrants: Vec::new(),
            stalled: 0,
            generation: 0,
            children: 0,
            best: None,
        }
    }

    pub fn has_only_machines(&self) -> bool {
        self.tabu.is_some()
    }

    /// The best schedule so far, if it meets every deadline.
    pub fn punctual(&self) -> Option<&[i64]> {
        self.best.as_ref().filter(|best| best.lateness <= 0).map(|best| &best.times[..])
    }

    /// Drops the best schedule, so that the next punctual one takes its place.
    pub fn forget_best(&mut self) {
        self.best = None;
    }

    /// Has the next child take the order of `times`.
    pub fn adopt(&mut self, times: &[i64]) {
        self.immigrants = vec![self.instance.starts(times)];
    }

    pub fn set_deadline(&mut self, activity: usize, deadline: i64) {
        if std::mem::replace(&mut self.instance.activities[activity].deadline, deadline) == deadline {
            return;
        }
        self.mirror.activities[activity].release = -deadline;
        for schedule in self.population.iter_mut().chain(&mut self.best) {
            schedule.lateness = self.instance.lateness(&schedule.times);
        }
        if let Some(tabu) = self.tabu.as_mut().filter(|_| self.is_walking) {
            tabu.load(&self.instance, &self.instance.starts(&tabu.best));
        }
    }

    /// Searches for about `budget`, and returns the work done. It makes at least one schedule.
    pub fn run(&mut self, budget: usize, parameters: &Parameters, rng: &mut Rng) -> usize {
        let mut work = 0;
        while work == 0 || work < budget {
            if self.is_walking {
                self.walk(budget.saturating_sub(work), parameters, rng);
            } else {
                self.breed(parameters, rng);
            }
            let walked = self.tabu.as_mut().map_or(0, |tabu| std::mem::take(&mut tabu.work));
            work += 1 + walked + std::mem::take(&mut self.generator.work);
        }
        work
    }

    fn capacity(&self, parameters: &Parameters) -> usize {
        let first = if self.tabu.is_some() { parameters.tabu_population } else { parameters.schedule_population };
        first * (1 + self.generation).min(parameters.schedule_population_growth)
    }

    fn breed(&mut self, parameters: &Parameters, rng: &mut Rng) {
        let is_full = self.population.len() >= self.capacity(parameters);
        let keys = match self.immigrants.pop() {
            Some(keys) => keys,
            None if is_full => self.crossed(parameters, rng),
            None => self.sampled(rng),
        };
        self.children += 1;
        let mut times = self.generator.schedule(&self.instance, &keys);
        let justified = self.generator.justify(&self.instance, &self.mirror, &times);
        if self.instance.lateness(&justified) <= self.instance.lateness(&times) {
            times = justified;
        }
        let child = Schedule { lateness: self.instance.lateness(&times), times };
        self.note(&child);
        match &mut self.tabu {
            Some(tabu) => {
                tabu.load(&self.instance, &self.instance.starts(&child.times));
                self.is_walking = true;
            }
            None => self.admit(child, parameters),
        }
    }

    fn walk(&mut self, budget: usize, parameters: &Parameters, rng: &mut Rng) {
        let Some(tabu) = &mut self.tabu else { return };
        while self.is_walking && tabu.work <= budget {
            self.is_walking = tabu.stalled < parameters.tabu_patience && tabu.step(rng);
        }
        let child = Schedule { times: tabu.best.clone(), lateness: tabu.best_lateness };
        self.note(&child);
        if !self.is_walking {
            self.admit(child, parameters);
        }
    }

    fn note(&mut self, schedule: &Schedule) {
        if self.best.as_ref().is_none_or(|best| schedule.lateness < best.lateness) {
            self.best = Some(schedule.clone());
        }
    }

    /// Keys at random within the activities' windows. The first two schedules go by the windows' ends.
    fn sampled(&mut self, rng: &mut Rng) -> Vec<i64> {
        let earliest = self.instance.starts(&self.instance.earliest());
        let latest = self.instance.starts(&self.mirror.earliest().iter().map(|time| -time).collect::<Vec<_>>());
        self.generator.work += 20 * earliest.len();
        if self.children < 2 {
            return if self.children == 0 { earliest } else { latest };
        }
        let spread = |keys: &[i64]| keys.iter().max().zip(keys.iter().min()).map_or(0, |(max, min)| max - min);
        let noise = spread(&earliest).max(spread(&latest)) / 2 + 1;
        latest.iter().map(|key| key + rng.i64(0..=noise)).collect()
    }

    fn crossed(&mut self, parameters: &Parameters, rng: &mut Rng) -> Vec<i64> {
        let size = self.population.len();
        let first = rng.usize(..size);
        let parents = [first, (first + rng.usize(1..size)) % size];
        let [mother, father] = parents.map(|k| self.instance.starts(&self.population[k].times));
        let n = mother.len();
        self.generator.work += 20 * n;
        if self.tabu.is_some() {
            let share = 0.3 + 0.4 * rng.f64();
            return mother.iter().zip(&father).map(|(&a, &b)| a + ((b - a) as f64 * share) as i64).collect();
        }
        let mut list: Vec<usize> = (0..n).collect();
        list.sort_unstable_by_key(|&a| mother[a]);
        let (from, count) = (rng.usize(..=n), rng.usize(..=n));
        list[from..].sort_unstable_by_key(|&a| father[a]);
        list[(from + count).min(n)..].sort_unstable_by_key(|&a| mother[a]);
        for _ in 0..rng.usize(..=parameters.schedule_mutations).min(n) {
            let moved = list.remove(rng.usize(..n));
            list.insert(rng.usize(..n), moved);
        }
        let mut keys = vec![0; n];
        list.iter().zip(0..).for_each(|(&a, rank)| keys[a] = rank);
        keys
    }

    /// The child takes the place of its closest relative if it has one, and else of the worst, unless it is worse.
    fn admit(&mut self, child: Schedule, parameters: &Parameters) {
        let (capacity, n) = (self.capacity(parameters), child.times.len());
        let is_record = self.population.iter().all(|member| child.lateness < member.lateness);
        self.stalled = if is_record { 0 } else { self.stalled + 1 };
        let worst = (0..self.population.len()).max_by_key(|&k| self.population[k].lateness);
        let worst = worst.filter(|_| self.population.len() >= capacity);
        if worst.is_none_or(|k| child.lateness <= self.population[k].lateness) {
            self.generator.work += n * self.population.len() / 2;
            let distance = |k: usize| self.population[k].times.iter().zip(&child.times).filter(|(a, b)| a != b).count();
            let closest = (0..self.population.len()).map(|k| (distance(k), k)).min();
            let relative = closest.filter(|&(distance, _)| (distance as f64) < parameters.schedule_kinship * n as f64);
            match relative.map(|(_, k)| k).or(worst) {
                Some(k) if child.lateness <= self.population[k].lateness => self.population[k] = child,
                Some(_) => {}
                None => self.population.push(child),
            }
        }
        let rounds = if self.tabu.is_some() { parameters.tabu_stall } else { parameters.schedule_stall };
        if self.stalled > rounds * capacity {
            self.population.clear();
            (self.stalled, self.generation) = (0, self.generation + 1);
        }
    }
}
