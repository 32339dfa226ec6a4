//! How much memory this process can have. Linux says so in files; elsewhere no limit is known.

use std::path::Path;
use std::sync::LazyLock;

/// Less than this is taken to be there, which spares small models the reading of the limits.
const SURELY_THERE: u64 = 32 << 20;

/// In bytes, as they were when first asked for.
struct Limits {
    address_space: u64,
    resident: u64,
}

static LIMITS: LazyLock<Limits> = LazyLock::new(|| Limits::read(|path| std::fs::read_to_string(path).ok()));

/// The number that follows `label` at the start of a line.
fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

impl Limits {
    fn read(file: impl Fn(&Path) -> Option<String>) -> Limits {
        let text = |path: &str| file(Path::new(path)).unwrap_or_default();
        let (limits, machine, own) = (text("/proc/self/limits"), text("/proc/meminfo"), text("/proc/self/status"));
        let address_space = ["Max address space", "Max data size"].map(|label| number_after(&limits, label));
        let further = number_after(&machine, "SwapFree:").unwrap_or(0) + number_after(&own, "VmRSS:").unwrap_or(0);
        let mut resident = vec![number_after(&machine, "MemAvailable:").map(|free| (free + further) << 10)];
        for line in text("/proc/self/cgroup").lines() {
            let (root, name, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
                [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
                [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
                _ => continue,
            };
            let limit = |group: &Path| number_after(&file(&Path::new(root).join(group).join(name))?, "");
            resident.extend(Path::new(group.trim_start_matches('/')).ancestors().map(limit));
        }
        let least = |limits: &[Option<u64>]| limits.iter().flatten().copied().min().unwrap_or(u64::MAX);
        Limits { address_space: least(&address_space), resident: least(&resident) }
    }
}

/// Fails, with the end of a sentence, if the process cannot have this much.
#[inline]
pub fn can_hold(bytes: u64) -> Result<(), String> {
    if bytes <= SURELY_THERE || bytes <= LIMITS.address_space.min(LIMITS.resident) {
        return Ok(());
    }
    Err(format!("need more than the {} MB of memory that can be had", LIMITS.address_space.min(LIMITS.resident) >> 20))
}

/// The most bytes that have been resident, or where the system does not say, those that are now.
pub fn peak() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let now = || memory_stats::memory_stats().map(|usage| usage.physical_mem as u64);
    number_after(&status, "VmHWM:").map(|kilobytes| kilobytes << 10).or_else(now)
}

/// How near the process is to running out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pressure {
    Low,
    /// One more large allocation may fail.
    High,
    /// The search must stop, at a limit of this many megabytes.
    Spent(u64),
}

/// `chosen_megabytes` is the user's own limit, or zero.
pub fn pressure(chosen_megabytes: u64) -> Pressure {
    let Some(usage) = memory_stats::memory_stats() else { return Pressure::Low };
    let (resident, mapped) = (usage.physical_mem as u64, usage.virtual_mem as u64);
    let uses = [(resident, LIMITS.resident), (mapped, LIMITS.address_space)];
    if (1..=resident >> 20).contains(&chosen_megabytes) {
        Pressure::Spent(chosen_megabytes)
    } else if let Some((_, limit)) =
        uses.into_iter().find(|&(used, limit)| used >= limit / 10 * 9 && resident > SURELY_THERE)
    {
        Pressure::Spent(limit >> 20)
    } else if uses.into_iter().any(|(used, limit)| used >= limit / 3) {
        Pressure::High
    } else {
        Pressure::Low
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limits(files: &[(&str, &str)]) -> (u64, u64) {
        let found = |path: &Path| files.iter().find(|file| Path::new(file.0) == path).map(|file| file.1.into());
        let Limits { address_space, resident } = Limits::read(found);
        (address_space, resident)
    }

    #[test]
    fn the_tightest_limit_of_each_kind_counts() {
        assert_eq!(limits(&[]), (u64::MAX, u64::MAX));
        let machine = ("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:   700 kB\nSwapFree: 300 kB\n");
        let own =
            ("/proc/self/limits", "Max data size  unlimited  unlimited  bytes\nMax address space  5000  6000  bytes\n");
        assert_eq!(limits(&[machine, own]), (5000, 1000 << 10));
        let unified = [
            machine,
            ("/proc/self/cgroup", "0::/jobs/one\n"),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "4096\n"),
        ];
        assert_eq!(limits(&unified).1, 4096);
        let legacy =
            [("/proc/self/cgroup", "5:cpu:/\n4:memory:/box\n"), ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "77")];
        assert_eq!(limits(&legacy).1, 77);
    }
}
