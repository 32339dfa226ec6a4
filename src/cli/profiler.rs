//! Sends the search tree to CP-Profiler, the IDE's viewer, by the protocol in MiniZinc's handbook.

use std::io::{BufWriter, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use serde_json::json;

use crate::search::{NodeStatus, Slot, TreeObserver};

const NODE: u8 = 0;
const DONE: u8 = 1;
const START: u8 = 2;
const RESTART: u8 = 3;
const LABEL: u8 = 0;
const INFO: u8 = 2;
const VERSION: u8 = 3;
const PROTOCOL_VERSION: i32 = 3;
/// A viewer that reads nothing for this long is given up, so that it cannot hold the answer back.
const PATIENCE: Duration = Duration::from_secs(2);

/// The value of `--cp-profiler`.
#[derive(Clone, Copy)]
pub struct Address {
    execution: i32,
    port: u16,
}

pub fn address(text: &str) -> Result<Address, String> {
    let parsed = || {
        let (execution, port) = text.split_once(',')?;
        Some(Address { execution: execution.trim().parse().ok()?, port: port.trim().parse().ok()? })
    };
    parsed().ok_or("expected the number of an execution and a port, as in `1,6565`".into())
}

/// Its connection is `None` once it is closed or has failed.
#[derive(Debug)]
pub struct Profiler(Mutex<Option<BufWriter<TcpStream>>>);

fn text_field(field: u8, text: &str) -> Vec<u8> {
    [&[field][..], &(text.len() as u32).to_be_bytes(), text.as_bytes()].concat()
}

impl Profiler {
    /// The viewer is always on this machine. Without one, the search goes on.
    pub fn connect(Address { execution, port }: Address, name: &str) -> Option<Profiler> {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))
            .and_then(|stream| stream.set_write_timeout(Some(PATIENCE)).map(|()| stream))
            .inspect_err(|error| {
                log::warn!("searching without the profiler, as port {port} cannot be reached: {error}")
            });
        let profiler = Profiler(Mutex::new(Some(BufWriter::new(stream.ok()?))));
        let info = json!({ "name": name, "has_restarts": true, "execution_id": execution }).to_string();
        profiler.send(&[&[START, VERSION][..], &PROTOCOL_VERSION.to_be_bytes(), &text_field(INFO, &info)].concat());
        Some(profiler)
    }

    fn send(&self, message: &[u8]) {
        let mut connection = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(stream) = &mut *connection else { return };
        let is_last = message == [DONE];
        // The handbook shows this size as big-endian like the rest, but the connector that solvers use sends it little-endian.
        let sent = stream.write_all(&(message.len() as u32).to_le_bytes()).and_then(|()| stream.write_all(message));
        let sent = sent.and_then(|()| if is_last { stream.flush() } else { Ok(()) });
        if let Err(error) = &sent {
            log::warn!("the profiler has stopped listening: {error}");
        }
        if is_last || sent.is_err() {
            drop(connection.take().map(BufWriter::into_parts));
        }
    }

    pub fn close(&self) {
        self.send(&[DONE]);
    }
}

impl TreeObserver for Profiler {
    fn node(&self, tree: i32, number: i32, slot: &Slot, status: NodeStatus) {
        if slot.parent.is_none() && tree > 0 {
            self.send(&[&[RESTART][..], &text_field(INFO, &json!({ "restart_id": tree }).to_string())].concat());
        }
        let (parent, alternative) = slot.parent.unwrap_or((-1, -1));
        let (code, children) = match status {
            NodeStatus::Solved => (0, 0),
            NodeStatus::Failed => (1, 0),
            NodeStatus::Branch => (2, 2),
            NodeStatus::Skipped => (3, 0),
        };
        let fields = [number, tree, 0, parent, tree, 0, alternative, children].map(i32::to_be_bytes);
        self.send(&[&[NODE][..], fields.as_flattened(), &[code], &text_field(LABEL, &slot.label)].concat());
    }
}
