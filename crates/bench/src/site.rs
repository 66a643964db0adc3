//! A run's own records, and what its acknowledged writes have done to them.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use muster_api::all_pages;
use muster_api::client::Client;
use muster_api::v1::*;
use muster_api::{Entity, Service, limits};
use rand::Rng;
use tonic::{Code, Status};

use crate::{Settings, Workload};

const REQUIREMENTS: usize = 100;
const OPENING: i64 = 1_000_000_000;
const UNIT: &str = "EA";
const ATTEMPTS: usize = 100;
const RETRY_PAUSE: Duration = Duration::from_millis(100);

pub struct Site {
    pub client: Client,
    pub item: String,
    pub lines: Vec<String>,
    pub requirements: Vec<String>,
    /// Tells this run's keys from those of earlier runs on the same records.
    prefix: String,
    skew: bool,
    made: Cell<u64>,
    retries: Cell<usize>,
    moved: RefCell<State>,
}

/// What each line has, and what has been issued to each requirement.
#[derive(Clone)]
pub struct State {
    on_hand: Vec<i64>,
    pub issued: Vec<i64>,
}

/// An event, by the places of its line and requirement.
#[derive(Clone, Copy)]
pub struct Movement {
    pub number: u64,
    line: usize,
    change: i64,
    pub requirement: Option<usize>,
}

pub fn whole(quantity: Option<&Quantity>) -> Result<i64> {
    quantity.map_or("0", |quantity| &quantity.value).parse().context("a balance is not a whole number")
}

impl Site {
    pub async fn prepare(client: Client, settings: &Settings) -> Result<Self> {
        let (name, lines) = (
            format!("bench-{}", settings.name),
            if settings.workload == Workload::Hot { 1 } else { settings.lines },
        );
        let keys = |count: usize| (0..count).map(|index| format!("{name}/{index}"));
        let item = Entity::from(ResourceItem {
            key: name.clone(),
            name: "Made by muster bench".into(),
            ..Default::default()
        });
        let resource_item = item.reference();
        let line = |key: String| {
            Entity::from(ManagedResourceByResourceItem {
                name: key.clone(),
                key,
                item: resource_item.clone(),
                unit: UNIT.into(),
                ..Default::default()
            })
        };
        let need = |key: String| {
            Entity::from(RequiredResourceByResourceItem {
                name: key.clone(),
                key,
                resource_item: resource_item.clone(),
                ..Default::default()
            })
        };
        let opening = |key: String| {
            let (resource, quantity) = (
                format!("managed_resource/{key}"),
                Some(Quantity { value: OPENING.to_string(), unit: UNIT.into() }),
            );
            Entity::from(IncreasingResourceEvent { key, resource, quantity, ..Default::default() })
        };
        let (lines, needs): (Vec<_>, Vec<_>) =
            (keys(lines).map(line).collect(), keys(REQUIREMENTS).map(need).collect());
        let openings: Vec<_> = keys(lines.len()).map(opening).collect();
        for (service, records) in [
            (Service::Catalog, &[item][..]),
            (Service::Task, &needs),
            (Service::Resource, &lines),
            (Service::Resource, &openings),
        ] {
            for records in records.chunks(limits::PAGE) {
                client.commit(service, CommitRequest::creating(records.to_vec())).await?;
            }
        }
        Ok(Self {
            client,
            item: resource_item,
            prefix: format!("{name}/{:x}-", muster_api::time::now_ns() / 1_000),
            skew: settings.skew,
            made: Cell::new(0),
            retries: Cell::new(0),
            moved: RefCell::new(State { on_hand: vec![0; lines.len()], issued: vec![0; REQUIREMENTS] }),
            lines: lines.iter().map(Entity::reference).collect(),
            requirements: needs.iter().map(Entity::reference).collect(),
        })
    }

    pub fn retries(&self) -> usize {
        self.retries.get()
    }

    pub fn made(&self) -> usize {
        self.made.get() as usize
    }

    pub fn pick_line(&self) -> usize {
        let mut random = rand::rng();
        if self.skew && random.random_ratio(1, 10) { 0 } else { random.random_range(0..self.lines.len()) }
    }

    /// Every tenth is an issue of one to a requirement, among the first `requirements`.
    pub fn movement(&self, requirements: usize) -> Movement {
        let (number, mut random) = (self.made.replace(self.made.get() + 1), rand::rng());
        let requirement = number.is_multiple_of(10).then(|| random.random_range(0..requirements));
        let change = if requirement.is_some() {
            -1
        } else {
            random.random_range(1..=5) * if random.random() { 1 } else { -1 }
        };
        Movement { number, line: self.pick_line(), change, requirement }
    }

    /// The number of the movement that an event's key names, if it is of this run.
    pub fn number(&self, key: &str) -> Option<usize> {
        key.strip_prefix(&self.prefix)?.parse().ok()
    }

    /// Returns once the server has acknowledged them. Their keys make a retry safe.
    pub async fn record(&self, movements: &[Movement]) -> Result<()> {
        let input = |movement: &Movement| EventInput {
            key: format!("{}{:09}", self.prefix, movement.number),
            resource: self.lines[movement.line].clone(),
            direction: if movement.change > 0 { Direction::Increase } else { Direction::Decrease }.into(),
            quantity: Some(Quantity { value: movement.change.abs().to_string(), unit: UNIT.into() }),
            requirement: movement
                .requirement
                .map(|index| self.requirements[index].clone())
                .unwrap_or_default(),
            ..Default::default()
        };
        let request =
            || RecordEventsRequest { events: movements.iter().map(input).collect(), ..Default::default() };
        self.persist(async || self.client.resource().record_events(request()).await).await?;
        let mut moved = self.moved.borrow_mut();
        for movement in movements {
            moved.on_hand[movement.line] += movement.change;
            movement.requirement.into_iter().for_each(|index| moved.issued[index] -= movement.change);
        }
        Ok(())
    }

    pub async fn persist<T>(&self, call: impl AsyncFn() -> Result<T, Status>) -> Result<T, Status> {
        for _ in 1..ATTEMPTS {
            match call().await {
                Err(status)
                    if [Code::Unavailable, Code::ResourceExhausted, Code::DeadlineExceeded]
                        .contains(&status.code()) =>
                {
                    self.retries.set(self.retries.get() + 1);
                    tokio::time::sleep(RETRY_PAUSE).await;
                }
                answer => return answer,
            }
        }
        call().await
    }

    /// As the server has it, once all writes so far have reached fulfilment.
    pub async fn state(&self) -> Result<State> {
        let request = ListStockRequest { item: self.item.clone(), ..Default::default() };
        let lines =
            all_pages!(self.client.resource(), list_stock, request)?.into_iter().flat_map(|page| page.lines);
        let levels: std::collections::HashMap<_, _> =
            lines.map(|level| (level.resource, level.on_hand)).collect();
        let on_hand = self
            .lines
            .iter()
            .map(|line| whole(levels.get(line).and_then(Option::as_ref)))
            .collect::<Result<_>>()?;
        let cursor = self
            .client
            .list(
                Service::Resource,
                ListRequest { entity: "managed_resource".into(), page_size: 1, ..Default::default() },
            )
            .await?
            .cursor;
        let mut issued = Vec::new();
        for requirement in &self.requirements {
            let request = GetFulfilmentRequest {
                required_resource: requirement.clone(),
                cursor: cursor.clone(),
                page_size: 1,
                ..Default::default()
            };
            issued.push(whole(
                self.persist(async || self.client.task().get_fulfilment(request.clone()).await)
                    .await?
                    .get_ref()
                    .issued
                    .as_ref(),
            )?);
        }
        Ok(State { on_hand, issued })
    }

    pub async fn check(&self, before: State) -> Result<()> {
        let (after, moved) = (self.state().await?, self.moved.borrow().clone());
        let figures = [
            (&self.lines, before.on_hand, moved.on_hand, after.on_hand),
            (&self.requirements, before.issued, moved.issued, after.issued),
        ];
        for (names, before, moved, after) in figures {
            for (index, name) in names.iter().enumerate() {
                let (expected, found) = (before[index] + moved[index], after[index]);
                ensure!(
                    found == expected,
                    "{name} stands at {found}, but the acknowledged events make it {expected}"
                );
            }
        }
        Ok(())
    }
}
