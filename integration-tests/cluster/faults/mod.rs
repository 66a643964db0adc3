//! Writers that retry and subscribers that resume, while the cluster is hurt in every way in turn.

mod site;

use std::collections::HashSet;
use std::io::{BufRead, BufReader};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use crate::harness::stock::*;
use crate::harness::*;
use site::{FAULTS, Site};

const WRITERS: u64 = 4;
const LINES: u32 = 4;
const PAUSE: Duration = Duration::from_millis(50);

struct Load {
    address: String,
    stop: AtomicBool,
    /// For each writer, how many writes have been answered.
    answered: [AtomicUsize; WRITERS as usize],
}

/// Stops the load however the test ends.
struct Stop<'a>(&'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl Load {
    /// Sends a request until it gets a definite answer, which is `None` for too little stock.
    fn insist(&self, method: &str, request: &Value) -> Option<Value> {
        let start = Instant::now();
        loop {
            let call = agent_post(&format!("http://{}/muster.v1.ResourceService/{method}", self.address))
                .header("connect-timeout-ms", "3000");
            let answer = call.send(request.to_string()).ok().and_then(|response| {
                serde_json::from_reader::<_, Value>(response.into_body().into_reader()).ok()
            });
            match answer.as_ref().map(|answer| answer["code"].as_str()) {
                Some(None) => return answer,
                Some(Some("failed_precondition")) => return None,
                None | Some(Some("unavailable" | "deadline_exceeded")) if start.elapsed() < PATIENCE => {
                    std::thread::sleep(PAUSE)
                }
                _ => panic!("{request}: {answer:?}"),
            }
        }
    }

    /// Returns the keys of the events that were acknowledged, and how much went to the requirement.
    fn write(&self, writer: u64, seed: u64) -> (Vec<String>, u32) {
        let (mut random, mut keys, mut issued) =
            (StdRng::seed_from_u64(seed * WRITERS + writer), Vec::new(), 0);
        while !self.stop.load(Relaxed) {
            let (line, amount, id) = (
                random.random_range(0..LINES),
                random.random_range(1..6),
                format!("{writer}-{}", self.answered[writer as usize].load(Relaxed)),
            );
            let [source, destination] =
                [line, (line + 1) % LINES].map(|line| format!("managed_resource/{line}"));
            // A repeat is known by its key in one case, and only by its request id in the others.
            let (method, request, served) = match random.random_range(0..5) {
                0 | 1 => {
                    ("RecordEvents", json!({"events": [keyed(&format!("{line} +{amount} EA"), &id)]}), 0)
                }
                2 | 3 => (
                    "RecordEvents",
                    json!({"requestId": id, "events": [serving(&format!("{line} -{amount} EA"), "r")]}),
                    amount,
                ),
                _ => (
                    "Transfer",
                    json!({"requestId": id, "source": source, "destination": destination, "quantity": quantity(&format!("{amount} EA"))}),
                    0,
                ),
            };
            if let Some(answer) = self.insist(method, &request) {
                keys.extend(each(&answer["events"], "key"));
                issued += served;
            }
            self.answered[writer as usize].fetch_add(1, Relaxed);
            std::thread::sleep(PAUSE / 2);
        }
        (keys, issued)
    }

    /// Returns the keys seen before the event `end`.
    fn subscribe(&self, writers_done: &AtomicBool) -> Vec<String> {
        let (mut seen, mut cursor) = (Vec::new(), Value::Null);
        while !writers_done.load(Relaxed) {
            let call =
                agent_post(&format!("http://{}/muster.v1.ResourceService/WatchResourceEvents", self.address));
            let lines = call
                .send(json!({"cursor": cursor}).to_string())
                .map(|response| BufReader::new(response.into_body().into_reader()).lines());
            for message in
                lines.into_iter().flatten().map_while(|line| serde_json::from_str::<Value>(&line.ok()?).ok())
            {
                assert_ne!(message["code"], "failed_precondition", "{message}");
                seen.extend(each(&message["events"], "key"));
                if seen.last().is_some_and(|key| key == "end") || writers_done.load(Relaxed) {
                    return seen;
                }
                if message["cursor"].is_string() {
                    cursor = message["cursor"].clone();
                }
            }
            std::thread::sleep(PAUSE);
        }
        seen
    }

    /// Waits until every writer has had a write answered that began after now.
    fn goes_on(&self) {
        let before = self.answered.each_ref().map(|count| count.load(Relaxed));
        eventually(|| {
            self.answered.iter().zip(before).all(|(count, before)| count.load(Relaxed) > before + 1)
        });
    }
}

#[test]
#[ignore = "needs Docker: make test-faults"]
fn faults_lose_nothing() {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (count, seed): (u64, u64) =
        (number("MUSTER_TEST_FAULTS", FAULTS.len() as u64), number("MUSTER_TEST_SEED", 1));
    let (mut site, mut random) = (Site::start(), StdRng::seed_from_u64(seed));
    let muster = Muster::at(site.address.clone());
    eventually(|| muster.command(&["list", "classification_assignment"]).output().unwrap().status.success());
    let muster = muster.catalogued();
    (0..LINES).for_each(|line| muster.add_line(&line.to_string(), json!({})));
    muster.add_requirement("r", "");

    let (load, abandoned) = (
        &Load { address: site.address.clone(), stop: AtomicBool::new(false), answered: Default::default() },
        &AtomicBool::new(false),
    );
    let (written, subscribers): (Vec<_>, Vec<_>) = std::thread::scope(|scope| {
        let _stops = [Stop(&load.stop), Stop(abandoned)];
        let writers: Vec<_> =
            (0..WRITERS).map(|writer| scope.spawn(move || load.write(writer, seed))).collect();
        let subscribers = [0; 2].map(|_| scope.spawn(|| load.subscribe(abandoned)));
        let mut faults: Vec<_> = FAULTS.into_iter().cycle().take(count as usize).collect();
        faults.shuffle(&mut random);
        for (number, fault) in faults.into_iter().enumerate() {
            let start = Instant::now();
            site.suffer(fault, random.random_range(0..12), || load.goes_on());
            println!("fault {}: {fault:?}, over in {:.1?}", number + 1, start.elapsed());
        }
        load.stop.store(true, Relaxed);
        let written = writers.into_iter().map(|writer| writer.join().unwrap()).collect();
        load.insist("RecordEvents", &json!({"events": [keyed("0 +1 EA", "end")]}));
        eventually(|| subscribers.iter().all(|subscriber| subscriber.is_finished()));
        (written, subscribers.into_iter().map(|subscriber| subscriber.join().unwrap()).collect())
    });

    eventually(|| muster.command(&["verify"]).output().unwrap().stdout.starts_with(b"no differences"));
    let events = members(&muster.stream("Resource/WatchResourceEvents", json!({})).catch_up("events").0);
    let stored: Vec<_> = events.iter().map(|event| text(&event["key"])).collect();
    let acknowledged: HashSet<_> =
        written.iter().flat_map(|(keys, _)| keys.clone()).chain(["end".to_owned()]).collect();
    assert!(
        stored.len() == acknowledged.len() && stored.iter().cloned().collect::<HashSet<_>>() == acknowledged,
        "each acknowledged event is stored once, and no other"
    );
    assert!(events.iter().all(|event| !values(event, "onHand").starts_with('-')));
    assert!(subscribers.iter().all(|seen| *seen == stored), "each subscriber saw each event once, in order");
    assert_eq!(
        values(&muster.fulfilment("r"), "issued"),
        written.iter().map(|(_, issued)| issued).sum::<u32>().to_string()
    );
    println!("{count} faults, {} events acknowledged, none lost or repeated", stored.len());
}
