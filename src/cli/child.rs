//! Runs another solver, with no shell. Whatever it starts ends with it.

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use clusterflow::testing::Reply;
use tempfile::TempDir;

/// Where a command has this, it gets the problem's path.
const PLACE: &str = "{}";

/// A solver that prints more on one stream is cut off.
const MOST_BYTES: usize = 16 << 20;

/// So much of its last line on standard error is shown.
const MOST_LETTERS: usize = 200;

const TICK: Duration = Duration::from_millis(1);

/// A process that has left the solver's group may hold its streams open. They are read for this long.
const LINGERING: Duration = Duration::from_millis(500);

/// Here a signal can reach them.
static RUNNING: Mutex<Running> = Mutex::new(Running { child: None, folder: None });

struct Running {
    child: Option<Child>,
    /// It holds the problem.
    folder: Option<TempDir>,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the solver with all that it has started, and removes its problem.
pub fn end() {
    let mut running = locked(&RUNNING);
    if let Some(mut child) = running.child.take() {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
        }
        let _ = child.kill();
        let _ = child.wait();
    }
    running.folder = None;
}

/// `words` are not empty. If none has a place for the problem's path, the problem goes to standard input.
pub fn run(words: &[String], (name, text): (&str, &str), limit: Duration) -> io::Result<Reply> {
    let reply = start(words, name, text).and_then(|streams| attend(streams, limit));
    end();
    reply
}

fn start(words: &[String], name: &str, text: &str) -> io::Result<[Stream; 2]> {
    let mut running = locked(&RUNNING);
    let path: PathBuf = running.folder.insert(TempDir::new()?).path().join(name);
    std::fs::write(&path, text)?;
    let mut command = Command::new(&words[0]);
    command.args(words[1..].iter().map(|word| word.replace(PLACE, &path.to_string_lossy())));
    let has_place = words[1..].iter().any(|word| word.contains(PLACE));
    command.stdin(if has_place { Stdio::null() } else { std::fs::File::open(&path)?.into() });
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let child =
        running.child.insert(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?);
    Ok([Stream::of(child.stdout.take())?, Stream::of(child.stderr.take())?])
}

fn attend(streams: [Stream; 2], limit: Duration) -> io::Result<Reply> {
    let started = Instant::now();
    let status = loop {
        let ended = locked(&RUNNING).child.as_mut().map(Child::try_wait).transpose()?.flatten();
        match ended {
            _ if streams.iter().any(Stream::is_overfull) => {
                let cause = format!("it printed over {} MB, and was cut off", MOST_BYTES >> 20);
                return Ok(Reply::Crashed(cause));
            }
            Some(status) => break status,
            None if started.elapsed() > limit => return Ok(Reply::TimedOut),
            None => std::thread::sleep(TICK),
        }
    };
    end();
    let [text, errors] = streams.map(Stream::finish);
    Ok(match status.code() {
        Some(0) => Reply::Text(text),
        Some(_) => Reply::Complaint { text, cause: how_it_ended(status, &errors) },
        None => Reply::Crashed(how_it_ended(status, &errors)),
    })
}

fn how_it_ended(status: ExitStatus, errors: &[u8]) -> String {
    let errors = String::from_utf8_lossy(errors);
    match errors.lines().map(str::trim).rfind(|line| !line.is_empty()) {
        Some(line) => {
            let line: String = line.chars().take(MOST_LETTERS).collect();
            format!("it ended with {status}, and said {line:?}")
        }
        None => format!("it ended with {status}"),
    }
}

/// A pipe, which a thread of its own empties.
struct Stream {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl Stream {
    fn of(pipe: Option<impl Read + Send + 'static>) -> io::Result<Stream> {
        let mut pipe = pipe.ok_or(io::ErrorKind::BrokenPipe)?.take(MOST_BYTES as u64 + 1);
        let bytes = Arc::<Mutex<Vec<u8>>>::default();
        let shared = Arc::clone(&bytes);
        let reader = std::thread::Builder::new().spawn(move || {
            let mut buffer = [0; 1 << 14];
            loop {
                match pipe.read(&mut buffer) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Ok(0) | Err(_) => return,
                    Ok(count) => locked(&shared).extend(&buffer[..count]),
                }
            }
        })?;
        Ok(Stream { bytes, reader })
    }

    fn is_overfull(&self) -> bool {
        locked(&self.bytes).len() > MOST_BYTES
    }

    fn finish(self) -> Vec<u8> {
        let started = Instant::now();
        while !self.reader.is_finished() && started.elapsed() < LINGERING {
            std::thread::sleep(TICK);
        }
        std::mem::take(&mut locked(&self.bytes))
    }
}
