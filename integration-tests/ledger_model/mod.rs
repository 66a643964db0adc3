//! Random sequences of every ledger operation, against a naive model. Each seed is one sequence.

mod naive;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};

use crate::harness::stock::*;
use crate::harness::*;
use naive::{LINES, Movement, Naive, PRESENT, Plan, REQUIRED};

const STEPS: usize = 150;

struct Run {
    muster: Muster,
    random: StdRng,
    model: Naive,
    step: usize,
    /// Steps, each with an instant just after it.
    moments: Vec<(usize, String)>,
}

fn line(index: usize) -> String {
    format!("managed_resource/{index}")
}

fn requirement(index: usize) -> String {
    format!("required_resource/{index}")
}

fn instant(time: i64) -> Value {
    if time < PRESENT { day(&format!("03-{time:02}")).into() } else { Value::Null }
}

fn input(key: &str, line: usize, change: i64, served: Option<usize>) -> Value {
    with(keyed(&format!("{line} {change:+} EA"), key), json!({"requirement": served.map(requirement)}))
}

fn number(answer: &Value, field: &str) -> i64 {
    values(answer, field).parse().unwrap()
}

impl Run {
    fn time(&mut self) -> i64 {
        if self.random.random_bool(0.4) {
            PRESENT + self.step as i64
        } else {
            self.random.random_range(1..=12)
        }
    }

    fn movement(&mut self) -> Movement {
        let (line, time) = (self.random.random_range(0..LINES), self.time());
        let change = self.random.random_range(1..=9) * if self.random.random_bool(0.55) { 1 } else { -1 };
        let (key, step) = (format!("k{}", self.step), self.step);
        Movement {
            key,
            line,
            time,
            step,
            change,
            requirement: None,
            realizes: None,
            is_reversal: false,
            reversed: false,
            counterpart: None,
        }
    }

    /// A plan that is no allocation, open or not.
    fn some_plan(&mut self) -> Option<usize> {
        let plans: Vec<_> =
            (0..self.model.plans.len()).filter(|index| !self.model.plans[*index].holds).collect();
        plans.get(self.random.random_range(0..plans.len().max(1))).copied()
    }

    /// Sends a request, and checks that the server accepts it exactly if the model does.
    #[track_caller]
    fn attempt(&mut self, method: &str, request: Value, next: Naive, possible: bool) -> Option<Value> {
        let allowed = possible && next.is_allowed_after(&self.model);
        let answer = self.muster.try_call(&format!("Resource/{method}"), request.clone());
        assert_eq!(answer.is_ok(), allowed, "step {}: {method} {request}: {answer:?}", self.step);
        if allowed {
            self.model = next;
        }
        answer.map_err(|refusal| assert_eq!(refusal.code, "failed_precondition", "{refusal:?}")).ok()
    }

    fn act(&mut self) {
        let (mut next, mut moved, served) =
            (self.model.clone(), self.movement(), self.random.random_range(0..REQUIRED.len()));
        let (key, time, live) = (moved.key.clone(), instant(moved.time), !self.model.archived[served]);
        let maybe_served = Some(served).filter(|_| live && self.random.random_bool(0.4));
        let events = |event: Value| json!({"events": [event]});
        match (self.random.random_range(0..100), self.some_plan()) {
            (0..8, _) => {
                let counted = self.random.random_range(0..25);
                next.counts.push((moved.line, moved.time, self.step, counted));
                let count = json!({"resource": line(moved.line), "counted": quantity(&format!("{counted} EA")), "time": time});
                self.attempt("Count", json!({"counts": [count]}), next, true);
            }
            (8..16, _) => {
                let (amount, to, place) =
                    (moved.change.abs(), (moved.line + 1) % LINES, next.movements.len());
                let request = json!({"key": key, "source": line(moved.line), "destination": line(to), "quantity": quantity(&format!("{amount} EA")), "time": time});
                next.add(Movement {
                    key: format!("{key}/out"),
                    change: -amount,
                    counterpart: Some(place + 1),
                    ..moved.clone()
                });
                next.add(Movement {
                    key: format!("{key}/in"),
                    line: to,
                    change: amount,
                    counterpart: Some(place),
                    ..moved
                });
                self.attempt("Transfer", request, next, true);
            }
            (16..26, _) if !next.movements.is_empty() => self.reverse(next),
            (26..34, replaced) => {
                let replaced = replaced.filter(|_| self.random.random_bool(0.4));
                let due = self.random.random_range(1..=5);
                let change =
                    replaced.map_or(moved.change, |old| moved.change.abs() * next.plans[old].change.signum());
                let served = maybe_served.or(replaced.map(|_| 0));
                let old = replaced.map(|old| format!("resource_event/{}", next.plans[old].key));
                let possible = replaced.is_none_or(|old| next.plans[old].open() > 0);
                replaced.into_iter().for_each(|old| next.plans[old].ended = true);
                next.plans.push(Plan {
                    key: key.clone(),
                    line: moved.line,
                    day: due,
                    change,
                    realized: 0,
                    ended: false,
                    requirement: served,
                    holds: false,
                });
                let planned = json!({"status": "EVENT_STATUS_PLANNED", "time": format!("2090-01-{due:02}T00:00:00Z"), "replaces": old});
                self.attempt(
                    "RecordEvents",
                    events(with(input(&key, moved.line, change, served), planned)),
                    next,
                    possible,
                );
            }
            (34..42, Some(index))
                if next.plans[index].requirement.is_none_or(|served| !next.archived[served]) =>
            {
                let plan = next.plans[index].clone();
                moved = Movement {
                    change: moved.change.abs() * plan.change.signum(),
                    realizes: Some(index),
                    requirement: plan.requirement,
                    ..moved
                };
                let event = with(
                    input(&key, moved.line, moved.change, plan.requirement),
                    json!({"time": time, "realizes": format!("resource_event/{}", plan.key)}),
                );
                next.add(moved);
                self.attempt("RecordEvents", events(event), next, !plan.ended);
            }
            (42..45, Some(index)) => {
                let (request, possible) = (
                    json!({"plans": [format!("resource_event/{}", next.plans[index].key)]}),
                    next.plans[index].open() > 0,
                );
                next.plans[index].ended = true;
                self.attempt("ClosePlans", request, next, possible);
            }
            (45..57, _) => self.allocate(next, served),
            (57..61, _) => {
                let held: Vec<_> = next
                    .plans
                    .iter()
                    .filter(|plan| plan.holds && plan.requirement == Some(served) && plan.open() > 0)
                    .cloned()
                    .collect();
                let time = PRESENT + self.step as i64;
                for plan in &held {
                    next.add(Movement {
                        line: plan.line,
                        change: -plan.open(),
                        time,
                        requirement: Some(served),
                        ..moved.clone()
                    });
                }
                if let Some(answer) =
                    self.attempt("Issue", json!({"requirements": [requirement(served)]}), next, true)
                {
                    self.name_issues(held.len(), &answer);
                }
            }
            (61..66, _) => {
                next.plans
                    .iter_mut()
                    .filter(|plan| plan.holds && plan.requirement == Some(served))
                    .for_each(|plan| plan.ended = true);
                if served == 3 && live && self.step > STEPS / 2 {
                    self.muster.change("Task", json!({"archive": {"reference": requirement(served)}}));
                    eventually(|| number(&self.muster.fulfilment("3"), "allocated") == 0);
                    next.archived[served] = true;
                }
                self.attempt("Release", json!({"requirements": [requirement(served)]}), next, true);
            }
            _ => {
                let event = with(input(&key, moved.line, moved.change, maybe_served), json!({"time": time}));
                next.add(Movement { requirement: maybe_served, ..moved });
                self.attempt("RecordEvents", events(event), next, true);
            }
        }
    }

    /// Learns the keys that the server gave to the last `count` movements.
    fn name_issues(&mut self, count: usize, answer: &Value) {
        let mut events = members(&answer["events"]);
        assert_eq!(events.len(), count);
        for moved in self.model.movements.iter_mut().rev().take(count) {
            let place = events.iter().position(|event| {
                event["resource"] == line(moved.line) && number(event, "quantity") == -moved.change
            });
            moved.key = text(&events.remove(place.unwrap())["key"]);
        }
    }

    fn reverse(&mut self, mut next: Naive) {
        let candidates: Vec<_> =
            (0..next.movements.len()).filter(|index| !next.movements[*index].is_reversal).collect();
        let index = candidates[self.random.random_range(0..candidates.len())];
        let original = next.movements[index].clone();
        for half in [index].into_iter().chain(original.counterpart) {
            let undone = next.movements[half].clone();
            next.movements[half].reversed = true;
            undone.realizes.into_iter().for_each(|plan| next.plans[plan].realized -= undone.change.abs());
            next.add(Movement {
                change: -undone.change,
                step: self.step,
                is_reversal: true,
                realizes: None,
                ..undone
            });
        }
        self.attempt(
            "Reverse",
            json!({"event": format!("resource_event/{}", original.key)}),
            next,
            !original.reversed,
        );
    }

    fn allocate(&mut self, mut next: Naive, served: usize) {
        let (partial, mut lacking) =
            (self.random.random_bool(0.5), REQUIRED[served] - next.issued(served) - next.held_for(served));
        let mut expected = Vec::new();
        // The lines expire in this order.
        for index in 0..LINES {
            let amount = next.available(index).min(lacking);
            if amount > 0 {
                lacking -= amount;
                expected.push(format!("{} {amount}", line(index)));
                next.plans.push(Plan {
                    key: String::new(),
                    line: index,
                    day: 0,
                    change: -amount,
                    realized: 0,
                    ended: false,
                    requirement: Some(served),
                    holds: true,
                });
            }
        }
        let (request, possible) = (
            with(demands(&[&served.to_string()]), json!({"allowPartial": partial})),
            !next.archived[served] && (partial || lacking <= 0),
        );
        if let Some(answer) = self.attempt("Allocate", request, next, possible) {
            let held: Vec<_> = members(&answer["events"])
                .iter()
                .map(|event| format!("{} {}", text(&event["resource"]), values(event, "quantity")))
                .collect();
            assert_eq!(
                (
                    held,
                    members(&answer["shortages"]).iter().map(|short| number(short, "quantity")).sum::<i64>()
                ),
                (expected, lacking.max(0))
            );
        }
    }

    fn compare(&mut self) {
        let (index, served, time) = (
            self.random.random_range(0..LINES),
            self.random.random_range(0..REQUIRED.len()),
            self.random.random_range(1..=12),
        );
        self.moments.push((self.step, jiff::Timestamp::now().to_string()));
        let (known, moment) = self.moments[self.random.random_range(0..self.moments.len())].clone();
        let (model, ask) = (&self.model, |method: &str, request| {
            self.muster.call(&format!("Resource/{method}"), with(json!({"resource": line(index)}), request))
        });
        let on_hand = model.on_hand(index, i64::MAX);
        assert_eq!(
            self.muster.level(&index.to_string()),
            format!("{on_hand} {} {}", model.allocated(index), model.available(index))
        );
        assert_eq!(
            number(&ask("GetAvailability", json!({"time": instant(time)})), "onHand"),
            model.on_hand(index, time)
        );
        assert_eq!(
            number(&ask("GetAvailability", json!({"time": instant(time), "knownTime": moment})), "onHand"),
            model.on_hand_known(index, time, known)
        );
        let last = ask("ListHistory", json!({"endTime": instant(time), "newestFirst": true, "pageSize": 1}));
        assert_eq!(
            members(&last["entries"]).first().map_or(0, |entry| number(entry, "balance")),
            model.on_hand(index, time)
        );
        let total = ask("GetAvailability", json!({"resource": null, "item": "resource_item/part"}));
        assert_eq!(number(&total, "available"), (0..LINES).map(|index| model.available(index)).sum::<i64>());

        let level = |day: i64| {
            on_hand
                + model
                    .plans
                    .iter()
                    .filter(|plan| plan.line == index && plan.day <= day)
                    .map(|plan| plan.open() * plan.change.signum())
                    .sum::<i64>()
        };
        let projection = ask("GetProjection", json!({}));
        assert_eq!(number(&projection, "projected"), level(9));
        let shortfall = Some(&projection["firstShortfall"])
            .filter(|found| !found.is_null())
            .map(|found| -number(found, "quantity"));
        assert_eq!(shortfall, (0..9).map(level).find(|level| *level < 0));
        let open = members(&ask("ListPlans", json!({"pageSize": 1000}))["plans"]);
        assert_eq!(
            open.iter().map(|plan| number(plan, "openQuantity")).sum::<i64>(),
            model.open(|plan| plan.line == index)
        );

        let incoming = model.open(|plan| plan.change > 0 && plan.requirement == Some(served));
        let (issued, held) = (model.issued(served), model.held_for(served));
        let figures =
            values(&self.muster.fulfilment(&served.to_string()), "issued allocated incoming outstanding");
        assert_eq!(
            figures,
            format!("{issued} {held} {incoming} {}", (REQUIRED[served] - issued).max(0)),
            "step {}",
            self.step
        );
    }
}

#[test]
fn the_ledger_agrees_with_a_naive_model() {
    let seeds = std::env::var("MUSTER_TEST_SEEDS").map_or(3, |count| count.parse().unwrap());
    for seed in 0..seeds {
        eprintln!("seed {seed}");
        let muster = Muster::with_catalog();
        (0..LINES).for_each(|index| {
            muster.add_line(&index.to_string(), json!({"expireTime": format!("210{index}-01-01T00:00:00Z")}))
        });
        REQUIRED
            .iter()
            .enumerate()
            .for_each(|(index, amount)| muster.add_requirement(&index.to_string(), &format!("{amount} EA")));
        let mut run = Run {
            muster,
            random: StdRng::seed_from_u64(seed),
            model: Naive::default(),
            step: 0,
            moments: Vec::new(),
        };
        while run.step < STEPS {
            run.act();
            run.compare();
            run.step += 1;
            // The second half runs on a ledger that was rebuilt from its log.
            if run.step == STEPS / 2 {
                let moved = Muster::start();
                moved.cli(&["import", &run.muster.export("jsonl").0]);
                run.muster = moved;
            }
        }
        run.muster.verify();
        let copy = Muster::embedded(&[]);
        copy.cli(&["import", &run.muster.export(["ap239", "mim", "ap239-ed1"][seed as usize % 3]).0]);
        assert_eq!(copy.balances(), run.muster.balances());
        for index in (0..REQUIRED.len()).map(|index| index.to_string()) {
            let figures =
                |muster: &Muster| values(&muster.fulfilment(&index), "issued allocated incoming outstanding");
            assert_eq!(figures(&copy), figures(&run.muster));
        }
    }
}
