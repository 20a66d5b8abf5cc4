//! A periodic clock that counts its ticks, so that it cannot drift.

/// Ticks at whole multiples of a period after time zero.
#[derive(Clone, Debug)]
pub struct Clock {
    rate: f64,
    period: f64,
    /// Ticks so far. A whole number, exact in an f64 up to 2⁵³.
    pub count: f64,
}

impl Clock {
    pub fn from_rate(rate: f64) -> Self {
        Self {
            rate,
            period: rate.recip(),
            count: 0.0,
        }
    }

    pub fn period(&self) -> f64 {
        self.period
    }

    pub fn last_tick(&self) -> f64 {
        self.count * self.period
    }

    pub fn next_tick(&self) -> f64 {
        (self.count + 1.0) * self.period
    }

    /// Periods since the last tick.
    pub fn phase(&self, time: f64) -> f64 {
        time * self.rate - self.count
    }

    /// A duration in periods.
    pub fn periods(&self, duration: f64) -> f64 {
        duration * self.rate
    }

    /// Counts every tick up to `time`, and returns how many there were.
    pub fn catch_up(&mut self, time: f64) -> f64 {
        let before = self.count;
        if self.next_tick() <= time {
            self.count += 1.0;
            if self.next_tick() <= time {
                self.count = (time * self.rate).floor().max(self.count + 1.0);
            }
        }
        self.count - before
    }

    /// How close to a tick an importer's rounded time must be to count as on it.
    pub fn slack(&self) -> f64 {
        1e-4 * self.period
    }

    pub fn is_due(&self, time: f64) -> bool {
        self.next_tick() <= time + self.slack()
    }

    /// When to run the next tick, if it is due by `limit`: at its time, or at a `limit` that is on it.
    pub fn tick_by(&self, limit: f64) -> Option<f64> {
        self.is_due(limit).then(|| match self.next_tick() {
            tick if tick < limit - self.slack() => tick,
            _ => limit,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_of_odd_steps_misses_no_tick() {
        let mut clock = Clock::from_rate(7000.0);
        let steps = (1..=36_000).map(|step| f64::from(step) * 0.1 - 3e-12);
        let ticks: f64 = steps.map(|time| clock.catch_up(time + clock.slack())).sum();
        assert_eq!(ticks, 7000.0 * 3600.0);
    }
}
