//! Counts what is under way, for each caller and in all, and turns away what there is no room for.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bytes::Bytes;
use muster_api::{Error, Reason};

use crate::Capacity;

/// What a call holds whatever its message, and what a stream holds while its reader keeps up.
const MEMORY_PER_CALL: usize = 32 << 10;

pub struct Load {
    capacity: Capacity,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// By caller, and by whether they are streams.
    calls: HashMap<(Arc<str>, bool), usize>,
    memory_bytes: usize,
    /// The part of that which is messages.
    message_bytes: usize,
}

/// One call's share. It is given back when this is dropped.
pub struct Ticket {
    load: Arc<Load>,
    account: Option<(Arc<str>, bool)>,
    message_bytes: usize,
}

fn overloaded(what: String) -> Error {
    Error::new(Reason::Overloaded, format!("{what}; retry shortly"))
}

impl Load {
    pub fn new(capacity: Capacity) -> Arc<Self> {
        Arc::new(Self { capacity, state: Mutex::default() })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn no_memory(&self) -> Error {
        overloaded(format!(
            "the calls under way take all of the {} MiB that --call-memory allows",
            self.capacity.memory_bytes >> 20
        ))
    }

    pub fn enter(self: &Arc<Self>, caller: Option<Arc<str>>, stream: bool) -> Result<Ticket, Error> {
        let (mut state, account) = (self.state(), caller.map(|caller| (caller, stream)));
        if state.memory_bytes + MEMORY_PER_CALL > self.capacity.memory_bytes {
            return Err(self.no_memory());
        }
        if let Some(account) = &account {
            let (kind, limit) = if stream {
                ("streams", self.capacity.streams_per_caller)
            } else {
                ("requests", self.capacity.requests_per_caller)
            };
            let count = state.calls.entry(account.clone()).or_default();
            if *count >= limit {
                return Err(overloaded(format!(
                    "this caller has {limit} {kind} under way, which is --max-{kind}-per-caller"
                )));
            }
            *count += 1;
        }
        state.memory_bytes += MEMORY_PER_CALL;
        Ok(Ticket { load: self.clone(), account, message_bytes: 0 })
    }
}

impl Ticket {
    /// A message that has the server to itself always has room, or a large one would never get in.
    pub fn take(&mut self, bytes: usize) -> Result<(), Error> {
        let mut state = self.load.state();
        if state.memory_bytes + bytes > self.load.capacity.memory_bytes
            && state.message_bytes > self.message_bytes
        {
            // At once, so that of several that compete, the last one goes on.
            Self::release(&mut state, &mut self.message_bytes);
            return Err(self.load.no_memory());
        }
        Self::add(&mut state, &mut self.message_bytes, bytes);
        Ok(())
    }

    pub fn take_anyway(&mut self, bytes: usize) {
        Self::add(&mut self.load.state(), &mut self.message_bytes, bytes);
    }

    pub fn give_back(&mut self) {
        Self::release(&mut self.load.state(), &mut self.message_bytes);
    }

    fn add(state: &mut State, own: &mut usize, bytes: usize) {
        for count in [&mut state.memory_bytes, &mut state.message_bytes, own] {
            *count += bytes;
        }
    }

    fn release(state: &mut State, own: &mut usize) {
        state.memory_bytes -= *own;
        state.message_bytes -= std::mem::take(own);
    }

    /// The same bytes, which keep this ticket until they are dropped.
    pub fn attach(self, bytes: Bytes) -> Bytes {
        struct Held(Bytes, #[expect(dead_code, reason = "it is there to be dropped")] Ticket);
        impl AsRef<[u8]> for Held {
            fn as_ref(&self) -> &[u8] {
                &self.0
            }
        }
        Bytes::from_owner(Held(bytes, self))
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let mut state = self.load.state();
        Self::release(&mut state, &mut self.message_bytes);
        state.memory_bytes -= MEMORY_PER_CALL;
        if let Some(account) = &self.account
            && let Some(count) = state.calls.get_mut(account)
        {
            *count -= 1;
            if *count == 0 {
                state.calls.remove(account);
            }
        }
    }
}
