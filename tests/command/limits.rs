//! Signals, time limits and a lack of memory end the command cleanly, whatever it is doing.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;

use super::{BAKERY, Scratch, command, netgen, run};

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// A command that has begun to read a problem which never ends.
fn left_reading(arguments: &[&str]) -> (Child, impl Write + use<>) {
    let mut child = command(arguments).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds.
    input.write_all("c\n".repeat(1 << 17).as_bytes()).unwrap();
    (child, input)
}

#[test]
fn ctrl_c_stops_with_a_basis() {
    let scratch = Scratch::new();
    let (problem, saved) = (netgen(&scratch, "4096"), scratch.path("saved.json"));
    // The trace fills the pipe, so the solve cannot end before the signal has been sent.
    let mut child =
        command(&["solve", &problem, "--rule", "dual", "--json", "-o", &saved, "--trace", "-"])
            .spawn()
            .unwrap();
    let mut trace = BufReader::new(child.stdout.take().unwrap());
    trace.read_line(&mut String::new()).unwrap();
    signal(&child, "INT");
    trace.read_to_end(&mut Vec::new()).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(5));
    assert_eq!(run(&["solve", &problem, "--warm-start", &saved], "").code, 0);
}

#[test]
fn a_second_ctrl_c_leaves_no_unfinished_file() {
    let scratch = Scratch::new();
    let (problem, saved) = (netgen(&scratch, "4096"), scratch.path("saved.json"));
    let files = || std::fs::read_dir(scratch.path("")).unwrap().count();
    let before = files();
    // The trace fills the pipe and is not read on, so the first signal cannot end the process.
    let mut child =
        command(&["solve", &problem, "--json", "-o", &saved, "--trace", "-"]).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    assert_eq!(files(), before + 1);
    let kill = format!("sleep 0.2; kill -INT {}", child.id());
    while child.try_wait().unwrap().is_none() {
        std::process::Command::new("sh").args(["-c", &kill]).status().unwrap();
    }
    assert_eq!((child.wait().unwrap().code(), files()), (Some(5), before));
}

#[test]
fn a_read_that_blocks_is_stopped() {
    for subcommand in ["solve", "compare"] {
        let (mut child, _input) = left_reading(&[subcommand, "-"]);
        signal(&child, "INT");
        assert_eq!(child.wait().unwrap().code(), Some(5));
        let (mut child, _input) = left_reading(&[subcommand, "-", "--time-limit", "0.1"]);
        assert_eq!(child.wait().unwrap().code(), Some(5));
    }
}

#[test]
fn a_solve_that_is_stopped_while_reading_can_be_resumed() {
    let scratch = Scratch::new();
    let saved = scratch.path("saved.json");
    let stop = ["solve", "-", "--json", "-o", &saved, "--time-limit", "0.1"];
    for (more, pivots) in [(&[][..], 6), (&["--warm-start", &saved], 0)] {
        let (mut child, _input) = left_reading(&[&stop, more].concat());
        assert_eq!(child.wait().unwrap().code(), Some(5));
        assert!(std::fs::read_to_string(&saved).unwrap().contains("\"stopped\""));
        let resumed = run(&["solve", BAKERY, "--json", "--warm-start", &saved], "");
        assert_eq!(resumed.json()["pivots"], pivots);
        scratch.file("saved.json", resumed.out);
    }
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    for (name, number) in [("TERM", 15), ("INT", 2)] {
        let scratch = Scratch::new();
        let path = scratch.file("old", "old");
        let files = || std::fs::read_dir(scratch.path("")).unwrap().count();
        let mut child =
            command(&["generate", "grid", "--nodes", "4000000", "-o", &path]).spawn().unwrap();
        while files() == 1 {
            assert!(child.try_wait().unwrap().is_none());
        }
        signal(&child, name);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!((files(), std::fs::read_to_string(&path).unwrap()), (1, "old".to_owned()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_lack_of_memory_is_an_error_that_names_the_need() {
    for (input, task) in [
        ("printf 'p min 1048576 1\\na 1 2 0 1 1e9999\\n'", "solving 1048576 nodes"),
        ("echo p min 2 999999999; yes a 1 2 0 1 1", "of 999999999 arcs"),
        ("echo p min 2 999999999; yes a 1 2 0 1 1e9999", "reading, to go on,"),
        ("echo p min 2 0; yes n 1 1", "reading on"),
        ("echo from,to,cost; yes a,b,1", "reading on from line"),
    ] {
        let script = format!("ulimit -v 250000; {{ {input}; }} | \"$0\" solve -");
        let ran = super::shell(&Scratch::new(), &script);
        assert!(
            ran.code == 2 && ran.err.contains(task) && ran.err.contains(" MB more"),
            "{}",
            ran.err
        );
    }
    let script = "ulimit -v 250000; \"$0\" generate dense --nodes 5000";
    assert!(super::shell(&Scratch::new(), script).err.contains("making 5000 nodes"));
}
