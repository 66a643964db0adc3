//! The ledger as simply as it can be said: lists of what happened, added up again for every answer.

/// Event times are days of March 2026, or `PRESENT` plus the number of the step.
pub const PRESENT: i64 = 1_000;
pub const LINES: usize = 3;
pub const REQUIRED: [i64; 4] = [6, 10, 15, 25];

#[derive(Clone)]
pub struct Movement {
    pub key: String,
    pub line: usize,
    pub time: i64,
    pub step: usize,
    pub change: i64,
    pub requirement: Option<usize>,
    pub realizes: Option<usize>,
    pub is_reversal: bool,
    pub reversed: bool,
    pub counterpart: Option<usize>,
}

#[derive(Clone)]
pub struct Plan {
    pub key: String,
    pub line: usize,
    pub day: i64,
    pub change: i64,
    pub realized: i64,
    pub ended: bool,
    pub requirement: Option<usize>,
    pub holds: bool,
}

impl Plan {
    pub fn open(&self) -> i64 {
        if self.ended { 0 } else { (self.change.abs() - self.realized).max(0) }
    }
}

#[derive(Clone, Default)]
pub struct Naive {
    pub movements: Vec<Movement>,
    /// Line, time, step and balance.
    pub counts: Vec<(usize, i64, usize, i64)>,
    pub plans: Vec<Plan>,
    pub archived: [bool; 4],
}

impl Naive {
    /// The last count by then, plus what moved after it. Only steps up to `known` count.
    pub fn on_hand_known(&self, line: usize, time: i64, known: usize) -> i64 {
        let count = self
            .counts
            .iter()
            .filter(|count| count.0 == line && count.1 <= time && count.2 <= known)
            .max_by_key(|count| (count.1, count.2));
        let (from, opening) = count.map_or((i64::MIN, 0), |count| (count.1, count.3));
        let moved = self.movements.iter().filter(|moved| {
            moved.line == line && from < moved.time && moved.time <= time && moved.step <= known
        });
        opening + moved.map(|moved| moved.change).sum::<i64>()
    }

    pub fn on_hand(&self, line: usize, time: i64) -> i64 {
        self.on_hand_known(line, time, usize::MAX)
    }

    pub fn open(&self, which: impl Fn(&Plan) -> bool) -> i64 {
        self.plans.iter().filter(|plan| which(plan)).map(Plan::open).sum()
    }

    pub fn allocated(&self, line: usize) -> i64 {
        self.open(|plan| plan.holds && plan.line == line)
    }

    pub fn available(&self, line: usize) -> i64 {
        self.on_hand(line, i64::MAX) - self.allocated(line)
    }

    pub fn held_for(&self, requirement: usize) -> i64 {
        self.open(|plan| plan.holds && plan.requirement == Some(requirement))
    }

    pub fn issued(&self, requirement: usize) -> i64 {
        let issues =
            self.movements.iter().filter(|moved| moved.requirement == Some(requirement) && moved.change < 0);
        issues.filter(|moved| !moved.reversed && !moved.is_reversal).map(|moved| -moved.change).sum()
    }

    pub fn add(&mut self, moved: Movement) {
        if let Some(plan) = moved.realizes {
            self.plans[plan].realized += moved.change.abs();
        }
        let mut left = if moved.is_reversal { 0 } else { -moved.change };
        for plan in self
            .plans
            .iter_mut()
            .filter(|plan| plan.holds && plan.line == moved.line && plan.requirement == moved.requirement)
        {
            let used = plan.open().min(left.max(0));
            (plan.realized, left) = (plan.realized + used, left - used);
        }
        self.movements.push(moved);
    }

    /// Whether this state may follow `before`.
    pub fn is_allowed_after(&self, before: &Self) -> bool {
        let times = || self.movements.iter().map(|moved| moved.time);
        let counted = self.counts.len() > before.counts.len();
        (0..LINES).all(|line| {
            let takes_held = self.allocated(line) > 0 && self.available(line) < before.available(line).min(0);
            times().all(|time| self.on_hand(line, time) >= 0) && (counted || !takes_held)
        })
    }
}
